package dev.bpftwin.verifier.internal.machine;

import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.State;
import java.util.List;

/**
 * What the rules of an instruction may ask of the search. The kernel's rules call {@code push_stack},
 * {@code push_async_cb} and {@code mark_chain_precision} for these.
 */
public interface Search {
    Usage usage();

    /** Returns a copy of the running state, which will go on at {@code index} later. */
    State fork(int index, int errnoWhenFull);

    /** Queues a state that has no past. */
    void startLater(State state, int index);

    /** The verdict hangs on the number in a place. */
    void markPrecise(int depth, int place);

    /** The verdict hangs on the numbers in several slots of one frame, which has bit n for slot n. */
    void markSlotsPrecise(int depth, long slots);

    /**
     * Forgets the numbers that changed since the last round of the loop at {@code index}, so that it converges.
     *
     * @param justSaved whether the running instruction saved a state, which is then not the last round
     */
    void widen(State state, int index, boolean justSaved);

    /** The running instruction spilled to a slot, or filled from it. */
    void noteStackAccess(int depth, int slot);

    /** The running instruction stored the stack argument in a place of a frame, or loaded it. */
    void noteStackArgument(int depth, int place);

    /** The running instruction compared these registers, which are stack pointers. */
    void noteStackOperands(int registers);

    /** The running instruction narrows these {@link Places packed} places together. */
    void noteLinked(List<Integer> places);
}
