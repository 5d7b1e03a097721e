/** Not API. Reads a kernel's version, types, config and symbols out of its image or package, without booting it. */
@NullMarked
package dev.bpftwin.kernels.internal.image;

import org.jspecify.annotations.NullMarked;
