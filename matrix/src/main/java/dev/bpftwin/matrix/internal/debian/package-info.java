/** Not API. Finds Debian's kernels in its archive, and keeps the pulled ones. */
@NullMarked
package dev.bpftwin.matrix.internal.debian;

import org.jspecify.annotations.NullMarked;
