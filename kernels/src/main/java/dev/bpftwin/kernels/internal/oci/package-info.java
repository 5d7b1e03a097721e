/** Kernels in container images. */
@NullMarked
package dev.bpftwin.kernels.internal.oci;

import org.jspecify.annotations.NullMarked;
