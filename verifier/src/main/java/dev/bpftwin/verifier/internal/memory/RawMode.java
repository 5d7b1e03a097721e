package dev.bpftwin.verifier.internal.memory;

/**
 * Stack that a helper writes without reading it. It is marked as written once all arguments have been checked. The
 * kernel has it as {@code raw_mode} of a call.
 */
public final class RawMode {
    public boolean wanted;
    int register;
    int size;

    public void apply(Memory memory) {
        for (int offset = 0; offset < size; offset++) {
            memory.store(register, offset, 1, Access.NO_DATA, false);
        }
    }
}
