package dev.bpftwin.verifier.internal.value;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a 64-bit number. A {@link RangeDomain} makes the three parts agree.
 *
 * @param low the ranges of the lower half
 */
public record Bounds(Tnum tnum, Range wide, Range low) {
    public static final Bounds UNKNOWN = unbounded(Tnum.UNKNOWN);

    private static final Bounds[] SMALL = new Bounds[1024];

    static {
        Arrays.setAll(SMALL, Bounds::exactly);
    }

    public static final Bounds ZERO = of(0);

    public static Bounds of(long constant) {
        return constant >= 0 && constant < SMALL.length ? SMALL[(int) constant] : exactly(constant);
    }

    private static Bounds exactly(long constant) {
        Interval wide = Interval.of(Width.W64, constant, constant);
        boolean fitsBothHalves = constant >= 0 && constant <= Integer.MAX_VALUE;
        return new Bounds(Tnum.of(constant), wide, fitsBothHalves ? wide : Interval.of(Width.W32, constant, constant));
    }

    static Bounds of(Tnum bits, Arc wide, Arc low) {
        return new Bounds(bits, wide.stored(), low.stored());
    }

    public static Bounds unbounded(Tnum bits) {
        return new Bounds(bits, Interval.all(Width.W64), Interval.all(Width.W32));
    }

    public Range at(Width width) {
        return width == Width.W64 ? wide : low;
    }

    public Arc arc(Width width) {
        return Arc.of(width, at(width));
    }

    Bounds with(Width width, Range range) {
        return width == Width.W64 ? new Bounds(tnum, range, low) : new Bounds(tnum, wide, range);
    }

    public Bounds withoutLowRange() {
        return with(Width.W32, Interval.all(Width.W32));
    }

    Bounds with(Tnum other) {
        return new Bounds(other, wide, low);
    }

    /** Sets the bits that an operation of that width sees, and leaves the others. */
    public Bounds assign(Width width, long constant) {
        return width == Width.W64
                ? of(constant)
                : new Bounds(tnum.with(width, Tnum.of(constant)), wide, Interval.of(width, constant, constant));
    }

    /** What is left of a number in its lowest 1, 2 or 4 bytes, unsynced. */
    Bounds lowBytes(int bytes) {
        long mask = (1L << (bytes * 8)) - 1;
        boolean sameUpperPart = ((umin() ^ umax()) & ~mask) == 0;
        Interval cut =
                sameUpperPart ? Interval.of(Width.W64, umin() & mask, umax() & mask) : Interval.of(Width.W64, 0, mask);
        return new Bounds(tnum.keep(mask), cut, bytes < 4 ? Interval.all(Width.W32) : low);
    }

    /** Makes a constant of a number whose unsigned range holds just one value with its known bits. */
    Bounds soleValue() {
        long first = tnum.admits(umin()) ? umin() : tnum.after(umin());
        boolean noSecond = Unsigned.below(umax(), tnum.after(first));
        // On a dead branch even the first may lie beyond the range. It still counts if nothing can follow it.
        boolean sole =
                first == umin() ? noSecond : first == tnum.possible() || (noSecond && Unsigned.atMost(first, umax()));
        return sole ? of(first) : this;
    }

    /** Tells whether the range of either width has no number left. */
    public boolean isEmpty() {
        return wide.isEmpty() || low.isEmpty();
    }

    public boolean isConstant() {
        return tnum.isConstant();
    }

    public boolean isConstant(Width width) {
        return width.unsigned(tnum.mask()) == 0;
    }

    /** The value of a constant; of anything else, the bits known to be 1. */
    public long constant() {
        return tnum.value();
    }

    public boolean isZero() {
        return tnum.possible() == 0;
    }

    /** Tells whether this is a constant, and its ranges say so too. */
    public boolean isExact() {
        return isConstant() && wide.isOnly(Width.W64, constant()) && low.isOnly(Width.W32, constant());
    }

    /** Tells whether a dead branch has left ranges that no number satisfies. */
    public boolean isImpossible(Width width) {
        return at(width).isEmpty() || (isConstant(width) && !at(width).isPoint());
    }

    public long smin() {
        return wide.smin();
    }

    public long smax() {
        return wide.smax();
    }

    public long umin() {
        return wide.umin();
    }

    public long umax() {
        return wide.umax();
    }

    public boolean fitsInBits(int count) {
        return 64 - Long.numberOfLeadingZeros(umax()) <= count;
    }

    public boolean contains(Bounds other) {
        return wide.contains(other.wide) && low.contains(other.low) && tnum.contains(other.tnum);
    }

    /** Says how the parts contradict each other, if they do. */
    public @Nullable Contradiction contradiction() {
        if (isEmpty()) {
            return Contradiction.EMPTY_RANGE;
        }
        if (isConstant() && !wide.isOnly(Width.W64, constant())) {
            return Contradiction.CONSTANT_OUT_OF_STEP;
        }
        if (isConstant(Width.W32) && !low.isOnly(Width.W32, constant())) {
            return Contradiction.LOW_CONSTANT_OUT_OF_STEP;
        }
        return null;
    }

    // Pruning compares these all the time, and a record's own equals is slow until the JVM has compiled it.
    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof Bounds other
                && tnum.value() == other.tnum.value()
                && tnum.mask() == other.tnum.mask()
                && wide.equals(other.wide)
                && low.equals(other.low);
    }

    @Override
    public int hashCode() {
        return Objects.hash(tnum, wide, low);
    }
}
