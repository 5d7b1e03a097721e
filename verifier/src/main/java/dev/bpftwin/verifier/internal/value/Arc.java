package dev.bpftwin.verifier.internal.value;

/**
 * The numbers that are met by counting up from {@code first}, round the circle of a {@link Width} if need be. It stands
 * for the kernel's {@code struct cnum32} and {@code struct cnum64}.
 *
 * <p>{@link Bounds} hold an arc only where no {@link Interval} says the same: see {@link #stored}.
 *
 * @param steps from the first number to the last. The whole circle starts at 0; from anywhere else it means no number
 */
public record Arc(Width width, long first, long steps) implements Range {
    static Arc whole(Width width) {
        return new Arc(width, 0, width.unsignedMax());
    }

    private static Arc empty(Width width) {
        return new Arc(width, width.unsignedMax(), width.unsignedMax());
    }

    /** The arc between two bit patterns, which may be given with or without a sign. */
    static Arc between(Width width, long first, long last) {
        long steps = width.unsigned(last - first);
        return steps == width.unsignedMax() ? whole(width) : new Arc(width, width.unsigned(first), steps);
    }

    /** The shortest arc that is known to hold a range. */
    public static Arc of(Width width, Range range) {
        if (range instanceof Arc arc) {
            return arc;
        }
        Arc unsigned = between(width, range.umin(), range.umax());
        return unsigned.meet(between(width, range.smin(), range.smax()));
    }

    /** From the least number that the bits allow, read with its sign, to the greatest. */
    static Arc of(Width width, Tnum bits) {
        return between(
                width,
                bits.value() | (bits.mask() & width.signedMin()),
                bits.value() | (bits.mask() & width.signedMax()));
    }

    /** The one form that this set of numbers has in {@link Bounds}. */
    Range stored() {
        if (isWhole()) {
            return Interval.all(width);
        }
        return isEmpty() || (passesZero() && passesSign()) ? this : new Interval(umin(), umax(), smin(), smax());
    }

    private long last() {
        return width.unsigned(first + steps);
    }

    private long stepsTo(long number) {
        return width.unsigned(number - first);
    }

    private boolean has(long number) {
        return Unsigned.atMost(stepsTo(number), steps);
    }

    private boolean isWhole() {
        return steps == width.unsignedMax() && first == 0;
    }

    @Override
    public boolean isEmpty() {
        return steps == width.unsignedMax() && first != 0;
    }

    private boolean passesZero() {
        return Unsigned.below(last(), first);
    }

    private boolean passesSign() {
        return !isEmpty() && width.signed(last()) < width.signed(first);
    }

    @Override
    public long umin() {
        return passesZero() ? 0 : first;
    }

    @Override
    public long umax() {
        return passesZero() ? width.unsignedMax() : last();
    }

    @Override
    public long smin() {
        return passesSign() ? width.signedMin() : Math.min(width.signed(first), width.signed(last()));
    }

    @Override
    public long smax() {
        return passesSign() ? width.signedMax() : Math.max(width.signed(first), width.signed(last()));
    }

    @Override
    public boolean contains(Range range) {
        Arc other = of(width, range);
        if (other.isEmpty() || isWhole()) {
            return true;
        }
        return !isEmpty() && has(other.first) && Unsigned.atMost(other.steps, steps - stepsTo(other.first));
    }

    /** What two arcs share. Where that is two pieces, the shorter arc stands for both. */
    Arc meet(Arc other) {
        if (isEmpty() || other.isWhole()) {
            return this;
        }
        if (other.isEmpty() || isWhole()) {
            return other;
        }
        boolean entersOther = has(other.first);
        if (entersOther == other.has(first)) {
            return entersOther ? shorter(other) : empty(width);
        }
        return entersOther ? other.cutAt(last()) : cutAt(other.last());
    }

    private Arc shorter(Arc other) {
        boolean wins = steps == other.steps ? Unsigned.atMost(first, other.first) : Unsigned.below(steps, other.steps);
        return wins ? this : other;
    }

    private Arc cutAt(long end) {
        return Unsigned.below(stepsTo(end), steps) ? new Arc(width, first, stepsTo(end)) : this;
    }

    Arc plus(Arc other) {
        if (isEmpty() || other.isEmpty()) {
            return empty(width);
        }
        boolean laps = width.unsignedSumWraps(steps, other.steps);
        return laps ? whole(width) : between(width, first + other.first, last() + other.last());
    }

    Arc negated() {
        return isEmpty() ? this : between(width, -last(), -first);
    }

    /** The lower halves of these 64-bit numbers. */
    Arc lowerHalves() {
        if (isEmpty()) {
            return empty(Width.W32);
        }
        return Unsigned.below(steps, Width.W32.unsignedMax()) ? between(Width.W32, first, last()) : whole(Width.W32);
    }

    /** Moves each end of a 64-bit arc inwards, to the nearest number whose lower half is in {@code low}. */
    Arc withLowerHalvesIn(Arc low) {
        if (isEmpty() || low.isEmpty()) {
            return empty(width);
        }
        long ahead = low.has(first) ? 0 : Width.W32.unsigned(low.first - first);
        long back = low.has(last()) ? 0 : Width.W32.unsigned(last() - low.last());
        return Unsigned.below(steps, ahead + back) ? empty(width) : between(width, first + ahead, last() - back);
    }
}
