/** A program that is being loaded, or that passed, and what it attaches to. */
@NullMarked
package dev.bpftwin.verifier.internal.program;

import org.jspecify.annotations.NullMarked;
