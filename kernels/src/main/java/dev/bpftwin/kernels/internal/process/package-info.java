/** Not API. Runs the machine's own programs. */
@NullMarked
package dev.bpftwin.kernels.internal.process;

import org.jspecify.annotations.NullMarked;
