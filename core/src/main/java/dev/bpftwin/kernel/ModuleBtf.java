package dev.bpftwin.kernel;

import dev.bpftwin.btf.Btf;

/**
 * The types of a loaded module.
 *
 * @param id the kernel's id of the BTF object
 * @param btf the types, split from the kernel's own
 * @param descriptor stays open as long as the kernel, which owns it
 */
public record ModuleBtf(String name, int id, Btf btf, Descriptor descriptor) {
    /** Past the standard streams, and the id of the kernel's own types. */
    private static final int FIRST_NUMBER = 3;

    private record MadeUp(int number) implements Descriptor {
        @Override
        public void close() {}
    }

    /** Returns a module whose id and descriptor are made up from its position in a list, and mean something only to a model. */
    public static ModuleBtf forModel(String name, int position, Btf btf) {
        return new ModuleBtf(name, FIRST_NUMBER + position, btf, new MadeUp(FIRST_NUMBER + position));
    }
}
