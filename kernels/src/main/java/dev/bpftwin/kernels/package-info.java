/**
 * Where kernels come from and how they start: images, distributions, the cache and VMs. Programs reach all that through
 * {@code dev.bpftwin.matrix.Target}.
 */
@NullMarked
package dev.bpftwin.kernels;

import org.jspecify.annotations.NullMarked;
