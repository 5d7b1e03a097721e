package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.value.Scalar;
import java.util.Arrays;

/**
 * The places that a number came from, at one point of a {@link Trail}: what the kernel keeps in
 * {@code struct backtrack_state}. Methods without a frame are about the one that runs at that point.
 */
final class Slice {
    private final int[] registers = new int[Limits.MAX_FRAMES];
    private final long[] slots = new long[Limits.MAX_FRAMES];
    private final int[] arguments = new int[Limits.MAX_FRAMES];
    private int depth;

    void reset(int runningDepth) {
        Arrays.fill(registers, 0);
        Arrays.fill(slots, 0);
        Arrays.fill(arguments, 0);
        depth = runningDepth;
    }

    int depth() {
        return depth;
    }

    /** Goes over to another frame, and takes some registers along. */
    void moveTo(int otherDepth, int carried) {
        int taken = registers[depth] & carried;
        registers[depth] &= ~carried;
        depth = otherDepth;
        registers[depth] |= taken;
    }

    boolean isEmpty() {
        if (registers[depth] != 0) {
            return false;
        }
        for (int frame = 0; frame <= depth; frame++) {
            if (registers[frame] != 0 || slots[frame] != 0 || arguments[frame] != 0) {
                return false;
            }
        }
        return true;
    }

    int registers(int frame) {
        return registers[frame];
    }

    long slots(int frame) {
        return slots[frame];
    }

    /** The stack arguments of a frame, with bit 0 for the first. {@link #nextPlace} leaves them out, as the log does. */
    int arguments(int frame) {
        return arguments[frame];
    }

    boolean hasAnyRegister(int among) {
        return (registers[depth] & among) != 0;
    }

    void replaceRegisters(int removed, int added) {
        registers[depth] = (registers[depth] & ~removed) | added;
    }

    void removeRegisters(int removed) {
        if (hasAnyRegister(removed)) {
            registers[depth] &= ~removed;
        }
    }

    /** Tells whether it has a {@link Places packed} place. */
    boolean has(int packed) {
        int frame = Places.depth(packed);
        return (registers[frame] & registerBit(packed)) != 0
                || (slots[frame] & slotBit(packed)) != 0
                || (arguments[frame] & argumentBit(packed)) != 0;
    }

    void add(int packed) {
        registers[Places.depth(packed)] |= registerBit(packed);
        slots[Places.depth(packed)] |= slotBit(packed);
        arguments[Places.depth(packed)] |= argumentBit(packed);
    }

    /** Adds each number of a state that is linked to one that it has. */
    void addCopies(State state) {
        for (int frame = 0; frame <= Math.min(depth, state.depth()); frame++) {
            Frame holder = state.frame(frame);
            for (int place = nextPlace(frame, 0);
                    place != Places.NONE && place < holder.places();
                    place = nextPlace(frame, place + 1)) {
                if (holder.valueAt(place) instanceof Scalar number
                        && number.link().exists()) {
                    addLinked(state, number.link().id());
                }
            }
        }
    }

    private void addLinked(State state, int id) {
        for (int frame = 0; frame <= state.depth(); frame++) {
            for (int place = 0; place < state.frame(frame).places(); place++) {
                if (state.frame(frame).valueAt(place) instanceof Scalar copy
                        && copy.link().id() == id) {
                    add(Places.pack(frame, place));
                }
            }
        }
    }

    /** Removes a packed place, and tells whether it had that. */
    boolean remove(int packed) {
        boolean had = has(packed);
        registers[Places.depth(packed)] &= ~registerBit(packed);
        slots[Places.depth(packed)] &= ~slotBit(packed);
        arguments[Places.depth(packed)] &= ~argumentBit(packed);
        return had;
    }

    /** Returns the first place of a frame that it has from {@code place} on, or {@link Places#NONE}. */
    int nextPlace(int frame, int place) {
        if (place < Frame.FIRST_SLOT && (registers[frame] >>> place) != 0) {
            return place + Integer.numberOfTrailingZeros(registers[frame] >>> place);
        }
        int slot = Math.max(place - Frame.FIRST_SLOT, 0);
        long rest = slot < Long.SIZE ? slots[frame] >>> slot : 0;
        return rest == 0 ? Places.NONE : Frame.FIRST_SLOT + slot + Long.numberOfTrailingZeros(rest);
    }

    private static int registerBit(int packed) {
        return Places.place(packed) < Frame.FIRST_SLOT ? 1 << Places.place(packed) : 0;
    }

    private static long slotBit(int packed) {
        int place = Places.place(packed);
        return place < Frame.FIRST_SLOT || place >= StackArguments.FIRST ? 0 : 1L << (place - Frame.FIRST_SLOT);
    }

    private static int argumentBit(int packed) {
        return Places.place(packed) < StackArguments.FIRST ? 0 : 1 << (Places.place(packed) - StackArguments.FIRST);
    }
}
