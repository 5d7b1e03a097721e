package dev.bpftwin.verifier;

/**
 * Something that some kernels do and others do not.
 *
 * @param name what {@link ModelKernel#withBehaviour} takes
 * @param description one sentence
 */
public record KernelBehaviour(String name, String description) {}
