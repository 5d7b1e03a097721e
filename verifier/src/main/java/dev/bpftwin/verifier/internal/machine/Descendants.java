package dev.bpftwin.verifier.internal.machine;

import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.wording.ResourceFault;

/**
 * Ends all that was made from an object: its pointers, the dynptrs over it, and their slices. Predicts
 * {@code release_reference} of the kernels whose references have parents.
 */
public final class Descendants {
    private Descendants() {}

    /** Ends the reference's or dynptr's pointers and descendants, of which none may still be held. */
    public static void end(Machine machine, int id) {
        State state = machine.state();
        for (Resource held : state.held()) {
            if (held.parent() == id) {
                throw ResourceFault.CHILD_STILL_HELD.refusal(held.id(), held.acquiredAt());
            }
        }
        state.replacePointers(pointer -> pointer.reference() == id ? machine.invalidated() : pointer);
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            for (int slot = 1; slot < frame.slots(); slot++) {
                if (frame.slot(slot).kind() == Slot.DYNPTR
                        && frame.slot(slot).content() instanceof Content.DynptrHalf dynptr
                        && dynptr.first()
                        && (dynptr.id() == id || dynptr.reference() == id)) {
                    frame.setSlot(slot, Slot.EMPTY);
                    frame.setSlot(slot - 1, Slot.EMPTY);
                    end(machine, dynptr.id());
                }
            }
        }
    }
}
