package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARC_RANGES;

import dev.bpftwin.verifier.internal.profile.Profile;

/**
 * How one kernel works out what is known of numbers. Rules change {@link Bounds} through this alone, since the form of
 * a {@link Range} differs: two pairs of limits in {@link IntervalDomain}, an arc of the number circle in {@link ArcDomain}.
 *
 * <p>Results are synced unless a method says otherwise. Where a kernel leaves them unsynced, the log shows it.
 */
public interface RangeDomain {
    /** The two sides of a comparison. */
    record Sides(Bounds left, Bounds right) {
        public boolean isEmpty() {
            return left.isEmpty() || right.isEmpty();
        }
    }

    static RangeDomain of(Profile profile) {
        return profile.has(ARC_RANGES) ? new ArcDomain(profile) : new IntervalDomain(profile);
    }

    /** Lets the known bits and the ranges of both widths learn from each other, as {@code reg_bounds_sync} does. */
    Bounds sync(Bounds draft);

    /** Tells whether the kernel works a result out; if not, it forgets all 64 bits, even after a 32-bit operation. */
    boolean tracks(int operation, Width width, Bounds source);

    /** Tells whether a tracked operation still makes a new number, of which only the width is known. */
    boolean startsAfresh(int operation, Width width, Bounds source);

    /** The result of a tracked operation, but for a division that does not start afresh. */
    Bounds apply(int operation, Width width, Bounds a, Bounds b);

    /** The quotient or the remainder by a constant. */
    Bounds divide(int operation, boolean signed, Width width, Bounds a, Bounds b);

    /** A sum whose parts have not learnt from each other. */
    Bounds unsyncedSum(Bounds a, Bounds b);

    /** The variable part of a pointer that moved by {@code step}, unsynced. Pointers keep no 32-bit ranges. */
    Bounds movedPointer(Bounds variable, Bounds step, boolean forward);

    /** Narrows the range of the lower half to what the known bits allow, and syncs nothing else. */
    Bounds fitLowRange(Bounds bounds);

    /** What a comparison is known to give. */
    Truth branchTaken(Relation relation, Width width, Bounds left, Bounds right);

    /** What is known of both sides where a relation holds. What one learns may hang on what the other just did. */
    Sides refine(Relation relation, Width width, Bounds left, Bounds right);

    /** What is known of a register that stands in a relation to itself. */
    Bounds refineAgainstItself(Relation relation, Width width, Bounds subject);

    /** What a 32-bit operation leaves in a register. */
    Bounds lowerHalf(Bounds bounds);

    /** What a load of fewer than 8 bytes leaves, which not all kernels sync. */
    Bounds truncate(Bounds bounds, int bytes);

    /** Extends the lowest {@code bits} bits with their sign, to fill {@code width}. The result is not synced. */
    Bounds signExtend(Bounds bounds, int bits, Width width);

    /** Those numbers of {@code bounds} that lie in a signed range that fits in 32 bits. */
    Bounds between(Bounds bounds, long min, long max);

    /** Any number in a signed range that fits in 32 bits. */
    default Bounds between(long min, long max) {
        return between(Bounds.UNKNOWN, min, max);
    }
}
