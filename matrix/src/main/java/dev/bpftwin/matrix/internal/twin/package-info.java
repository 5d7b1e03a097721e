/** The file of a twin. docs/twins.md has its format. */
@NullMarked
package dev.bpftwin.matrix.internal.twin;

import org.jspecify.annotations.NullMarked;
