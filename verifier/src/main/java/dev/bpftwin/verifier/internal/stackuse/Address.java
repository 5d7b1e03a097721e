package dev.bpftwin.verifier.internal.stackuse;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeSet;

/**
 * Where on the stack a value may point. It stands for the kernel's {@code struct arg_track}.
 *
 * @param frames the depths of the frames that it may point into, as a mask
 * @param vague whether it is only known to be within those; if not, there is at most one frame
 * @param offsets the few places in that frame, in order, or none if it may be anywhere there
 */
record Address(int frames, boolean vague, List<Integer> offsets) {
    /** A number, or a pointer to something else. */
    static final Address NONE = new Address(0, false, List.of());

    private static final int MAX_OFFSETS = 4;

    static Address framePointer(int depth) {
        return new Address(1 << depth, false, List.of(0));
    }

    /** Anywhere in the frame at a depth, or in those of its callers. */
    static Address anyUpTo(int depth) {
        return new Address((2 << depth) - 1, true, List.of());
    }

    boolean exists() {
        return frames != 0;
    }

    /** The depth of its frame, unless it is vague. */
    int depth() {
        return Integer.numberOfTrailingZeros(frames);
    }

    boolean mayBeIn(int depth) {
        return (frames & (1 << depth)) != 0;
    }

    Address anywhereInFrame() {
        return offsets.isEmpty() ? this : new Address(frames, false, List.of());
    }

    /** The kernel keeps offsets in 16 bits, and gives all of them up if one does not fit. */
    Address plus(long delta) {
        if (offsets.isEmpty() || delta == 0) {
            return this;
        }
        List<Integer> moved = new ArrayList<>(offsets.size());
        for (int offset : offsets) {
            if (delta != (short) delta || offset + delta != (short) (offset + delta)) {
                return anywhereInFrame();
            }
            moved.add((int) (offset + delta));
        }
        return new Address(frames, false, moved);
    }

    /** What arithmetic on two registers gives. */
    Address mixedWith(Address other) {
        int both = frames | other.frames;
        return both == 0 ? NONE : new Address(both, vague || other.vague || Integer.bitCount(both) > 1, List.of());
    }

    /** What is known where two paths meet. */
    Address or(Address other) {
        if (equals(other)) {
            return this;
        }
        if (!exists() || !other.exists()) {
            Address only = exists() ? this : other;
            // A write through it is no longer certain. The frame's end as a second place says so, and is never read.
            return only.offsets.size() == 1 ? only.or(framePointer(only.depth())) : only;
        }
        if (frames != other.frames || offsets.isEmpty() || other.offsets.isEmpty()) {
            return mixedWith(other);
        }
        TreeSet<Integer> all = new TreeSet<>(offsets);
        all.addAll(other.offsets);
        return all.size() > MAX_OFFSETS ? anywhereInFrame() : new Address(frames, false, List.copyOf(all));
    }

    /** As the log shows it. */
    @Override
    public String toString() {
        if (!exists() || vague) {
            return vague ? "IMP" + Integer.toHexString(frames) : "_";
        }
        StringJoiner text = new StringJoiner("|").setEmptyValue("fp" + depth() + " ?");
        for (int offset : offsets) {
            text.add("fp" + depth() + (offset < 0 ? "" : "+") + offset);
        }
        return text.toString();
    }
}
