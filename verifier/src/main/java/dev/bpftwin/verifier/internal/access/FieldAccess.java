package dev.bpftwin.verifier.internal.access;

/**
 * A permitted access to a context or a socket. It stands for the kernel's {@code struct bpf_insn_access_aux}.
 *
 * @param fieldSize the size that a narrower load is widened to, or 0
 */
public record FieldAccess(Loaded loaded, int fieldSize) {}
