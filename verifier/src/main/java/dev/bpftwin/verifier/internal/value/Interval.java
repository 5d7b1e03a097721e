package dev.bpftwin.verifier.internal.value;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The unsigned and the signed range of a number at one {@link Width}. A dead branch may leave either one empty. */
record Interval(long umin, long umax, long smin, long smax) implements Range {
    private static final Interval ALL_32 = new Interval(0, 0xffff_ffffL, Integer.MIN_VALUE, Integer.MAX_VALUE);
    private static final Interval ALL_64 = new Interval(0, -1, Long.MIN_VALUE, Long.MAX_VALUE);

    static Interval all(Width width) {
        return width == Width.W32 ? ALL_32 : ALL_64;
    }

    /** A range of the {@link IntervalDomain}, which makes no other kind. */
    static Interval of(Range range) {
        return (Interval) range;
    }

    /** The range from one bit pattern to another, read both ways. */
    static Interval of(Width width, long min, long max) {
        return new Interval(width.unsigned(min), width.unsigned(max), width.signed(min), width.signed(max));
    }

    Interval withUnsigned(long min, long max) {
        return min == umin && max == umax ? this : new Interval(min, max, smin, smax);
    }

    Interval withSigned(long min, long max) {
        return min == smin && max == smax ? this : new Interval(umin, umax, min, max);
    }

    Interval narrowUnsigned(long floor, long ceiling) {
        long min = Unsigned.max(umin, floor);
        return withUnsigned(min, Unsigned.min(umax, ceiling));
    }

    Interval narrowSigned(long floor, long ceiling) {
        long min = Math.max(smin, floor);
        return withSigned(min, Math.min(smax, ceiling));
    }

    Interval meet(Interval other) {
        return narrowUnsigned(other.umin, other.umax).narrowSigned(other.smin, other.smax);
    }

    /** Narrows to the least and greatest numbers that the bits allow. */
    Interval fit(Width width, Tnum bits) {
        long least = width.signed(bits.value() | (bits.mask() & width.signedMin()));
        long greatest = width.signed(bits.value() | (bits.mask() & width.signedMax()));
        return narrowSigned(least, greatest)
                .narrowUnsigned(width.unsigned(bits.value()), width.unsigned(bits.possible()));
    }

    /** Drops a value from whichever ends it is at. */
    Interval without(Width width, long value) {
        long u = width.unsigned(value);
        long s = width.signed(value);
        return new Interval(
                umin == u ? width.unsigned(u + 1) : umin,
                umax == u ? width.unsigned(u - 1) : umax,
                smin == s ? width.signed(s + 1) : smin,
                smax == s ? width.signed(s - 1) : smax);
    }

    @Override
    public boolean contains(Range other) {
        return smin <= other.smin()
                && smax >= other.smax()
                && Unsigned.atMost(umin, other.umin())
                && Unsigned.atMost(other.umax(), umax);
    }

    @Override
    public boolean isEmpty() {
        return smin > smax || Unsigned.below(umax, umin);
    }

    // Pruning compares these all the time, and a record's own equals is slow until the JVM has compiled it.
    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof Interval other
                && umin == other.umin
                && umax == other.umax
                && smin == other.smin
                && smax == other.smax;
    }

    @Override
    public int hashCode() {
        return Objects.hash(umin, umax, smin, smax);
    }
}
