package dev.bpftwin.verifier.internal.memory;

import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;

/**
 * One read or write of memory.
 *
 * @param register the register with the pointer
 * @param offset from the start of the target, but for the pointer's variable part, in which newer kernels keep all of its offset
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

    /** The same access where the variable part is greatest, which is counted into the offset. */
    Access atHighestOffset() {
        return variable().isZero()
                ? this
                : new Access(
                        register,
                        pointer.at(0, Bounds.ZERO),
                        offset + (int) variable().umax(),
                        size,
                        write,
                        data);
    }

    boolean hasData() {
        return data != NO_DATA;
    }
}
