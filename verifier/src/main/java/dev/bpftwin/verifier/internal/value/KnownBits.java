package dev.bpftwin.verifier.internal.value;

/**
 * A number of which some bits are known.
 *
 * @param ones the bits known to be 1
 * @param unknown the bits that may be either
 */
public record KnownBits(long ones, long unknown) {
    public static final KnownBits NONE = new KnownBits(0, -1);
    private static final long LOW = 0xffff_ffffL;

    public static KnownBits of(long constant) {
        return new KnownBits(constant, 0);
    }

    /** What all numbers from {@code min} to {@code max} have in common: the prefix that the two share. */
    public static KnownBits spanning(long min, long max) {
        return min == max ? of(min) : masked(min, -1L >>> Long.numberOfLeadingZeros(min ^ max));
    }

    private static KnownBits masked(long ones, long unknown) {
        return new KnownBits(ones & ~unknown, unknown);
    }

    public boolean isConstant() {
        return unknown == 0;
    }

    /** The bits that may be 1. */
    public long possible() {
        return ones | unknown;
    }

    public KnownBits at(Width width) {
        return width == Width.W64 ? this : keep(LOW);
    }

    KnownBits keep(long mask) {
        return (possible() & ~mask) == 0 ? this : new KnownBits(ones & mask, unknown & mask);
    }

    /** Replaces the bits that an operation of that width sees. */
    KnownBits with(Width width, KnownBits part) {
        return width == Width.W64
                ? part
                : new KnownBits((ones & ~LOW) | (part.ones & LOW), (unknown & ~LOW) | (part.unknown & LOW));
    }

    public KnownBits plus(KnownBits other) {
        return between(ones + other.ones, possible() + other.possible(), ones + other.ones, other);
    }

    KnownBits minus(KnownBits other) {
        return between(ones - other.possible(), possible() - other.ones, ones - other.ones, other);
    }

    /** A carry is uncertain wherever the least and the greatest result differ. */
    private KnownBits between(long least, long greatest, long sample, KnownBits other) {
        return masked(sample, (least ^ greatest) | unknown | other.unknown);
    }

    KnownBits and(KnownBits other) {
        long sure = ones & other.ones;
        return new KnownBits(sure, possible() & other.possible() & ~sure);
    }

    KnownBits or(KnownBits other) {
        long sure = ones | other.ones;
        return new KnownBits(sure, (unknown | other.unknown) & ~sure);
    }

    KnownBits xor(KnownBits other) {
        return masked(ones ^ other.ones, unknown | other.unknown);
    }

    /** The lowest {@code bytes} bytes in the opposite order. */
    public KnownBits reversed(int bytes) {
        return new KnownBits(Long.reverseBytes(ones), Long.reverseBytes(unknown)).shiftRight(64 - bytes * 8);
    }

    boolean admits(long number) {
        return (number & ~unknown) == ones;
    }

    /** The least number with these bits that is above {@code floor}, or else the greatest of all. */
    long after(long floor) {
        if (Unsigned.atMost(possible(), floor)) {
            return possible();
        }
        if (Unsigned.below(floor, ones)) {
            return ones;
        }
        // Count up in the unknown bits alone, from the highest place at which the floor cannot be matched.
        long excess = floor - ones;
        long unmatched = excess & ~unknown;
        long below = unmatched == 0 ? 0 : -1L >>> Long.numberOfLeadingZeros(unmatched);
        return ones | (((excess | below | ~unknown) + 1) & unknown);
    }

    KnownBits shiftLeft(int places) {
        return new KnownBits(ones << places, unknown << places);
    }

    KnownBits shiftRight(int places) {
        return new KnownBits(ones >>> places, unknown >>> places);
    }

    KnownBits shiftRightSigned(Width width, int places) {
        return new KnownBits(
                width.unsigned(width.signed(ones) >> places), width.unsigned(width.signed(unknown) >> places));
    }

    /** Long multiplication, where an unknown digit gives either of two partial sums. */
    KnownBits timesByCases(KnownBits other) {
        KnownBits sum = of(0);
        for (long digits = possible(); digits != 0; digits &= digits - 1) {
            int place = Long.numberOfTrailingZeros(digits);
            KnownBits added = sum.plus(other.shiftLeft(place));
            sum = ((ones >>> place) & 1) != 0 ? added : sum.join(added);
        }
        return sum;
    }

    /** The product of the known parts, plus the uncertainty that each digit adds. */
    KnownBits timesByError(KnownBits other) {
        KnownBits error = of(0);
        for (long digits = possible(); digits != 0; digits &= digits - 1) {
            int place = Long.numberOfTrailingZeros(digits);
            long uncertain = ((ones >>> place) & 1) != 0 ? other.unknown : other.possible();
            error = error.plus(new KnownBits(0, uncertain << place));
        }
        return of(ones * other.ones).plus(error);
    }

    private KnownBits join(KnownBits other) {
        return masked(ones, (ones ^ other.ones) | unknown | other.unknown);
    }

    KnownBits meet(KnownBits other) {
        KnownBits met = masked(ones | other.ones, unknown & other.unknown);
        // Callers tell by identity that nothing was learnt.
        return met.ones == ones && met.unknown == unknown ? this : met;
    }

    boolean contradicts(KnownBits other) {
        return ((ones ^ other.ones) & ~unknown & ~other.unknown) != 0;
    }

    public boolean contains(KnownBits other) {
        return (other.unknown & ~unknown) == 0 && (other.ones & ~unknown) == ones;
    }

    public boolean isMultipleOf(int powerOfTwo) {
        return (possible() & (powerOfTwo - 1)) == 0;
    }
}
