/** Not API. Finds Debian's kernels in its archive, and keeps the pulled ones. */
@NullMarked
package dev.bpftwin.kernels.internal.debian;

import org.jspecify.annotations.NullMarked;
