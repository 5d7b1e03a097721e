package dev.bpftwin.verifier.internal.value;

/**
 * Ties copies of a number together, so that a comparison of one narrows them all.
 *
 * @param group shared by the copies; 0 for a number that has none
 * @param shifted whether {@code delta} was added since the copy
 * @param delta some kernels leave it behind when they cut the link, and go on using it
 */
public record Link(int group, boolean shifted, int delta) {
    public static final Link NONE = new Link(0, false, 0);

    public boolean exists() {
        return group != 0;
    }

    /** The group and the shift as one id, which is how states are compared. */
    public int key() {
        return shifted ? group | Integer.MIN_VALUE : group;
    }

    public Link cutKeepingDelta() {
        return delta == 0 ? NONE : new Link(0, false, delta);
    }
}
