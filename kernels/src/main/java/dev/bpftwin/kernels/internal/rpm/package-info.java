/** The repositories of the distributions that use RPM. */
@NullMarked
package dev.bpftwin.kernels.internal.rpm;

import org.jspecify.annotations.NullMarked;
