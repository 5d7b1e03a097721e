package dev.bpftwin.loader.internal.model;

import dev.bpftwin.loader.ProgramSpec;

/**
 * An entry point.
 *
 * @param exceptionCallback the function that {@code bpf_throw} lands in, which no instruction names; or -1
 */
public record Program(ProgramSpec spec, int function, int exceptionCallback) {}
