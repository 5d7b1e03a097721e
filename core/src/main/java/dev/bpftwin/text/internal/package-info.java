/** Patterns and aligned columns, for the other modules. */
@NullMarked
package dev.bpftwin.text.internal;

import org.jspecify.annotations.NullMarked;
