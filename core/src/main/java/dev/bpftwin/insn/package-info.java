/** The eBPF instruction set: its encoding, and the syntax in which the verifier's log prints it. */
@NullMarked
package dev.bpftwin.insn;

import org.jspecify.annotations.NullMarked;
