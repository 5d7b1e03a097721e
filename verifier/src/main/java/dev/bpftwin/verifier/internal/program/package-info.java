/** {@code BPF_PROG_LOAD} around the checks of instructions: who may load what, and what it attaches to. */
@NullMarked
package dev.bpftwin.verifier.internal.program;

import org.jspecify.annotations.NullMarked;
