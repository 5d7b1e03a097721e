package dev.bpftwin.verifier.internal.memory;

import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;

/**
 * One read or write of memory.
 *
 * @param register the register with the pointer
 * @param offset from the start of the target, but for the pointer's variable part
 * @param data the register that is loaded or stored, or {@link #NO_DATA}
 */
record Access(int register, Pointer pointer, int offset, int size, boolean write, int data) {
    /** An immediate is stored, or a call makes the access. */
    static final int NO_DATA = -1;

    static Access byCall(int register, Pointer pointer, int size, boolean write) {
        return new Access(register, pointer, pointer.offset(), size, write, NO_DATA);
    }

    Bounds variable() {
        return pointer.bounds();
    }

    boolean hasData() {
        return data != NO_DATA;
    }
}
