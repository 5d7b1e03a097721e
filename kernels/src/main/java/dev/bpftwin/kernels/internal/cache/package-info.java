/** Not API. Folders of checksummed files that appear whole or not at all. */
@NullMarked
package dev.bpftwin.kernels.internal.cache;

import org.jspecify.annotations.NullMarked;
