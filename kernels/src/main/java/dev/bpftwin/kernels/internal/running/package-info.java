/** Kernels that are reached through something that runs already: this machine, ssh, a sandbox. */
@NullMarked
package dev.bpftwin.kernels.internal.running;

import org.jspecify.annotations.NullMarked;
