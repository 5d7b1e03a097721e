/** Ubuntu's archive. */
@NullMarked
package dev.bpftwin.kernels.internal.ubuntu;

import org.jspecify.annotations.NullMarked;
