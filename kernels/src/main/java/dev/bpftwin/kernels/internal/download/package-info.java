/** Fetches files over HTTP, and checks them. */
@NullMarked
package dev.bpftwin.kernels.internal.download;

import org.jspecify.annotations.NullMarked;
