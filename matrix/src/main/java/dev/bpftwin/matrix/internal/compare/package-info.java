/** The {@code compare} command: the same programs on two targets. */
@NullMarked
package dev.bpftwin.matrix.internal.compare;

import org.jspecify.annotations.NullMarked;
