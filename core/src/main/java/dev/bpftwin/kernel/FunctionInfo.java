package dev.bpftwin.kernel;

/**
 * Ties a subprogram to its type.
 *
 * @param instruction the index of its first instruction
 * @param typeId its {@code FUNC} in the program's BTF
 */
public record FunctionInfo(int instruction, int typeId) {}
