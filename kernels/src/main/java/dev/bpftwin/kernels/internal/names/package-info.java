/** From the name of an image to the image, whichever source has it. */
@NullMarked
package dev.bpftwin.kernels.internal.names;

import org.jspecify.annotations.NullMarked;
