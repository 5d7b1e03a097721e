/**
 * The model: a {@link dev.bpftwin.kernel.Kernel} in pure Java that predicts what a given Linux kernel answers.
 *
 * <p>Make a {@link dev.bpftwin.verifier.ModelKernel} from the facts of a kernel, and load into it as into any other.
 */
@NullMarked
package dev.bpftwin.verifier;

import org.jspecify.annotations.NullMarked;
