/** The commands of {@code bpf()} that make and change maps, and what {@code BPF_PROG_LOAD} checks around the verifier. */
@NullMarked
package dev.bpftwin.verifier.internal.syscall;

import org.jspecify.annotations.NullMarked;
