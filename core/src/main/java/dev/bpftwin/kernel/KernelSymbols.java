package dev.bpftwin.kernel;

import java.util.OptionalLong;
import java.util.stream.Stream;

/** A kernel's symbol table, as {@code /proc/kallsyms} lists it. */
@FunctionalInterface
public interface KernelSymbols {
    /** Returns the address of the first symbol of that name. */
    OptionalLong address(String name);

    /** Returns the names of the kernel's and its modules' symbols, in any order; none if they cannot be listed. */
    default Stream<String> names() {
        return Stream.empty();
    }
}
