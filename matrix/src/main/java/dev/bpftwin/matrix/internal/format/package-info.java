/** Results in CSV and JSON. */
@NullMarked
package dev.bpftwin.matrix.internal.format;

import org.jspecify.annotations.NullMarked;
