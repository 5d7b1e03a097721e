package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Descriptor;

/** Supplies an object's loaded programs, for the maps that hold them. */
@FunctionalInterface
public interface ProgramSource {
    Descriptor load(String name);
}
