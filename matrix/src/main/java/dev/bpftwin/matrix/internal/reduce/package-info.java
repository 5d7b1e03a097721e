/** The {@code reduce} command: the smallest program that still shows a rejection or a disagreement. */
@NullMarked
package dev.bpftwin.matrix.internal.reduce;

import org.jspecify.annotations.NullMarked;
