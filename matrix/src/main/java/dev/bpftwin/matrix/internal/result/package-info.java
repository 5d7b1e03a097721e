/** What became of one program on one target, and the files that store it. */
@NullMarked
package dev.bpftwin.matrix.internal.result;

import org.jspecify.annotations.NullMarked;
