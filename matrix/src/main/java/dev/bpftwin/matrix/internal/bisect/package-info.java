/** The {@code bisect} command: the first of a list of targets whose answer changes, and why. */
@NullMarked
package dev.bpftwin.matrix.internal.bisect;

import org.jspecify.annotations.NullMarked;
