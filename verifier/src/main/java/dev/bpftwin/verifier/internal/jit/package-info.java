/** Whether the x86-64 JIT can lay out a program that the verifier passed. */
@NullMarked
package dev.bpftwin.verifier.internal.jit;

import org.jspecify.annotations.NullMarked;
