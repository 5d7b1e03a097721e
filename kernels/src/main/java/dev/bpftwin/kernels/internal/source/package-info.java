/** What all distributions share: builds, their lists, and pulling them into the cache. */
@NullMarked
package dev.bpftwin.kernels.internal.source;

import org.jspecify.annotations.NullMarked;
