package dev.bpftwin.verifier.internal.value;

import org.jspecify.annotations.Nullable;

/**
 * Ties copies of a number together, so that a comparison of one narrows them all. The kernel keeps it in a scalar's
 * {@code id}, with the flag {@code BPF_ADD_CONST}.
 *
 * @param id shared by the copies; 0 for a number that has none
 * @param shift the width of the instruction that added {@code delta} since the copy, if one did
 * @param delta some kernels leave it behind when they cut the link, and go on using it
 */
public record Link(int id, @Nullable Width shift, int delta) {
    public static final Link NONE = new Link(0, null, 0);

    private static final int SHIFT_BITS = 3 << 30;

    public boolean exists() {
        return id != 0;
    }

    public boolean shifted() {
        return shift != null;
    }

    /** The group and the shift as one id, which is how states are compared. */
    public int key() {
        return shift == null ? id : id | (shift == Width.W64 ? 1 << 31 : 1 << 30);
    }

    public static int idOf(int key) {
        return key & ~SHIFT_BITS;
    }

    public Link cutKeepingDelta() {
        return delta == 0 ? NONE : new Link(0, null, delta);
    }
}
