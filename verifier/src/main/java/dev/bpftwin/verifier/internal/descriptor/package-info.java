/** The file descriptors of a model. */
@NullMarked
package dev.bpftwin.verifier.internal.descriptor;

import org.jspecify.annotations.NullMarked;
