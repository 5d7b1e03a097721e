package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.HALF_DEAD_POINTERS_STAY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HALF_DEAD_ZEROS_STAY;

import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.stackuse.Halves;
import dev.bpftwin.verifier.internal.stackuse.StackUse;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;

/**
 * Liveness that is known before the walk, of the stack too. The running state itself loses what is dead at each prune
 * point, so checkpoints never hold any of it. Predicts {@code clean_verifier_state}.
 */
final class StaticLiveness implements Liveness {
    private static final Slot POISONED = Slot.filled(Slot.POISON, NotInit.NOT_INIT);

    // The first byte of each half, as a slot counts them.
    private static final int UPPER = Halves.BYTES - 1;
    private static final int LOWER = Slot.BYTES - 1;

    private final Profile profile;
    private final LiveRegisters registers;
    private final StackUse stack;

    StaticLiveness(Profile profile, LiveRegisters registers, StackUse stack) {
        this.profile = profile;
        this.registers = registers;
        this.stack = stack;
    }

    @Override
    public void read(Frame frame, int place, boolean whole) {}

    @Override
    public void written(Frame frame, int place) {}

    @Override
    public boolean isDead(int register, int instruction) {
        return (registers.before(instruction) & (1 << register)) == 0;
    }

    @Override
    public int registersToCompare(Path saved, int depth, boolean strictly) {
        return registers.before(saved.state.position(depth, saved.index));
    }

    @Override
    public boolean mayBeRead(Frame saved, int place) {
        return true;
    }

    @Override
    public void clean(Path saved) {}

    @Override
    public void reachedPrunePoint(State state, int index) {
        Halves[] live = stack.liveIn(state, index);
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            int position = state.position(depth, index);
            for (int register = 0; register < Instructions.FRAME_POINTER; register++) {
                if (isDead(register, position)) {
                    frame.clear(register);
                }
            }
            for (int slot = 0; slot < frame.slots(); slot++) {
                boolean upper = ((live[depth].upper() >>> slot) & 1) != 0;
                boolean lower = ((live[depth].lower() >>> slot) & 1) != 0;
                if (!(upper && lower) && !holdsObject(frame.slot(slot))) {
                    frame.setSlot(slot, remainsOf(frame.slot(slot), upper, lower));
                }
            }
        }
    }

    /** Overwriting a dynptr, an iterator or saved flags has consequences, even if nothing reads them again. */
    private static boolean holdsObject(Slot slot) {
        return !slot.holdsPlainBytes() && slot.kind() != Slot.SPILL;
    }

    private Slot remainsOf(Slot slot, boolean upper, boolean lower) {
        if (!upper) {
            return lower ? slot.withKind(UPPER, Halves.BYTES, Slot.POISON) : POISONED;
        }
        Value spilled = slot.spilled();
        if (spilled != null && staysWhole(spilled)) {
            return slot;
        }
        // Without its lower half, what is left of a spill is plain data.
        Slot rest = slot.withKind(LOWER, Halves.BYTES, Slot.POISON).with(NotInit.NOT_INIT);
        for (int which = 0; spilled != null && which <= UPPER; which++) {
            if (rest.kind(which) == Slot.SPILL) {
                rest = rest.withKind(which, 1, spilled.isNull() ? Slot.ZERO : Slot.MISC);
            }
        }
        return rest;
    }

    private boolean staysWhole(Value spilled) {
        return spilled instanceof Scalar
                ? spilled.isNull() && profile.has(HALF_DEAD_ZEROS_STAY)
                : profile.has(HALF_DEAD_POINTERS_STAY);
    }
}
