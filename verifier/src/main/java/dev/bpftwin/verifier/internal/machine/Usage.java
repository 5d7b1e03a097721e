package dev.bpftwin.verifier.internal.machine;

import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;

/**
 * Hears which places are read and written. The kernel's rules call {@code mark_reg_read}, and set
 * {@code REG_LIVE_WRITTEN}.
 */
public interface Usage {
    /** {@code whole} is false if only the lower 32 bits of a register are read. */
    void read(Frame frame, int place, boolean whole);

    /** All of a place was overwritten. */
    void written(Frame frame, int place);

    /** A register took the place of another, with its past. */
    default void moved(Frame from, int fromRegister, Frame to, int toRegister) {}

    /** The running instruction has entered a subprogram. */
    default void calling() {}

    /** The running function is about to return. */
    default void returning(State state) {}

    /** Tells whether a register is known to be dead before an instruction, on every path. */
    default boolean isDead(int register, int instruction) {
        return false;
    }
}
