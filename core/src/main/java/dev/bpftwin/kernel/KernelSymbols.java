package dev.bpftwin.kernel;

import java.util.OptionalLong;

/** A kernel's symbol table, as {@code /proc/kallsyms} lists it. */
@FunctionalInterface
public interface KernelSymbols {
    /** Returns the address of the first symbol of that name. */
    OptionalLong address(String name);
}
