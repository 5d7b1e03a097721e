package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.machine.Usage;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;

/** Finds out which places of a checkpoint were never read again, and so need not match. */
interface Liveness extends Usage {
    /** Called before each instruction. */
    default void begin(State state, int index) {}

    /** Called after each instruction that passed. */
    default void end() {}

    /** Called before a running state is held against the checkpoints. */
    default void reachedPrunePoint(State state, int index) {}

    default void pathEnded(State state) {}

    /** {@code saved} was just copied from {@code current}, which goes on. */
    default void stateSaved(State saved, State current) {}

    /** {@code current} is pruned by {@code saved}, and so would have read what that did. Returns a measure of
     * those reads, which grows with each that is added. */
    default int propagate(State saved, State current) {
        return 0;
    }

    /** The registers of a saved frame that must match, as a mask. */
    int registersToCompare(Path saved, int depth, boolean strictly);

    /** Tells whether a place of a saved frame may have been read. */
    boolean mayBeRead(Frame saved, int place);

    /** Clears what no path from a finished state read. */
    void clean(Path saved);
}
