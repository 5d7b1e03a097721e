/** Not API. Boots a kernel in QEMU with the stub as its {@code init}. */
@NullMarked
package dev.bpftwin.kernels.internal.vm;

import org.jspecify.annotations.NullMarked;
