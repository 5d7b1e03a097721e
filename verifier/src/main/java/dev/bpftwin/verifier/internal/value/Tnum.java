package dev.bpftwin.verifier.internal.value;

/**
 * A number of which some bits are known. It stands for the kernel's {@code struct tnum}.
 *
 * @param value the bits known to be 1
 * @param mask the bits that may be either
 */
public record Tnum(long value, long mask) {
    public static final Tnum UNKNOWN = new Tnum(0, -1);
    private static final long LOW = 0xffff_ffffL;

    public static Tnum of(long constant) {
        return new Tnum(constant, 0);
    }

    /** What all numbers from {@code min} to {@code max} have in common: the prefix that the two share. */
    public static Tnum range(long min, long max) {
        return min == max ? of(min) : masked(min, -1L >>> Long.numberOfLeadingZeros(min ^ max));
    }

    private static Tnum masked(long value, long mask) {
        return new Tnum(value & ~mask, mask);
    }

    public boolean isConstant() {
        return mask == 0;
    }

    /** The bits that may be 1. */
    public long possible() {
        return value | mask;
    }

    public Tnum at(Width width) {
        return width == Width.W64 ? this : keep(LOW);
    }

    Tnum keep(long kept) {
        return (possible() & ~kept) == 0 ? this : new Tnum(value & kept, mask & kept);
    }

    /** Replaces the bits that an operation of that width sees. */
    Tnum with(Width width, Tnum part) {
        return width == Width.W64
                ? part
                : new Tnum((value & ~LOW) | (part.value & LOW), (mask & ~LOW) | (part.mask & LOW));
    }

    public Tnum plus(Tnum other) {
        return between(value + other.value, possible() + other.possible(), value + other.value, other);
    }

    Tnum minus(Tnum other) {
        return between(value - other.possible(), possible() - other.value, value - other.value, other);
    }

    /** A carry is uncertain wherever the least and the greatest result differ. */
    private Tnum between(long least, long greatest, long sample, Tnum other) {
        return masked(sample, (least ^ greatest) | mask | other.mask);
    }

    Tnum and(Tnum other) {
        long sure = value & other.value;
        return new Tnum(sure, possible() & other.possible() & ~sure);
    }

    Tnum or(Tnum other) {
        long sure = value | other.value;
        return new Tnum(sure, (mask | other.mask) & ~sure);
    }

    Tnum xor(Tnum other) {
        return masked(value ^ other.value, mask | other.mask);
    }

    /** The lowest {@code bytes} bytes in the opposite order. */
    public Tnum reversed(int bytes) {
        return new Tnum(Long.reverseBytes(value), Long.reverseBytes(mask)).shiftRight(64 - bytes * 8);
    }

    boolean admits(long number) {
        return (number & ~mask) == value;
    }

    /**
     * The least number with these bits that is above {@code floor}, or else the greatest of all.
     *
     * <p>A greater number is the floor down to some place, the pivot, where it has a 1 for the floor's 0. The lower the
     * pivot, the less the number, but the part that it keeps must have no bit that is known to be otherwise.
     */
    long after(long floor) {
        long clashes = (floor ^ value) & ~mask;
        long highEnough = clashes == 0 ? -1 : -Long.highestOneBit(clashes);
        long pivot = Long.lowestOneBit(~floor & possible() & highEnough);
        return pivot == 0 ? possible() : (floor & -pivot) | pivot | (value & (pivot - 1));
    }

    Tnum shiftLeft(int places) {
        return new Tnum(value << places, mask << places);
    }

    Tnum shiftRight(int places) {
        return new Tnum(value >>> places, mask >>> places);
    }

    Tnum shiftRightSigned(Width width, int places) {
        return new Tnum(width.unsigned(width.signed(value) >> places), width.unsigned(width.signed(mask) >> places));
    }

    /** Long multiplication, where an unknown digit gives either of two partial sums. */
    Tnum timesByCases(Tnum other) {
        Tnum sum = of(0);
        for (long digits = possible(); digits != 0; digits &= digits - 1) {
            int place = Long.numberOfTrailingZeros(digits);
            Tnum added = sum.plus(other.shiftLeft(place));
            sum = ((value >>> place) & 1) != 0 ? added : sum.union(added);
        }
        return sum;
    }

    /** The product of the known parts, plus the uncertainty that each digit adds. */
    Tnum timesByError(Tnum other) {
        Tnum error = of(0);
        for (long digits = possible(); digits != 0; digits &= digits - 1) {
            int place = Long.numberOfTrailingZeros(digits);
            long uncertain = ((value >>> place) & 1) != 0 ? other.mask : other.possible();
            error = error.plus(new Tnum(0, uncertain << place));
        }
        return of(value * other.value).plus(error);
    }

    /** The product of the known parts, made uncertain by each unknown digit of one factor and then of the other. */
    Tnum timesByUnknowns(Tnum other) {
        return of(value * other.value).blurred(mask, other.possible()).blurred(other.mask, value);
    }

    /** Adds some part of {@code bits} at each of the places. */
    private Tnum blurred(long bits, long places) {
        Tnum sum = this;
        for (long rest = places; rest != 0; rest &= rest - 1) {
            sum = sum.plus(new Tnum(0, bits << Long.numberOfTrailingZeros(rest)));
        }
        return sum;
    }

    private Tnum union(Tnum other) {
        return masked(value, (value ^ other.value) | mask | other.mask);
    }

    Tnum intersect(Tnum other) {
        Tnum met = masked(value | other.value, mask & other.mask);
        // Callers tell by identity that nothing was learnt.
        return met.value == value && met.mask == mask ? this : met;
    }

    boolean contradicts(Tnum other) {
        return ((value ^ other.value) & ~mask & ~other.mask) != 0;
    }

    public boolean contains(Tnum other) {
        return (other.mask & ~mask) == 0 && (other.value & ~mask) == value;
    }

    public boolean isAligned(int powerOfTwo) {
        return (possible() & (powerOfTwo - 1)) == 0;
    }
}
