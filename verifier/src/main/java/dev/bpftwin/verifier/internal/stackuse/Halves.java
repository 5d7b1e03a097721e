package dev.bpftwin.verifier.internal.stackuse;

/**
 * A set of the four-byte halves of a frame's slots, with bit n for slot n. It stands for the kernel's {@code spis_t}.
 *
 * @param upper the halves at the higher addresses
 * @param lower the others, where a narrow spill lies
 */
public record Halves(long upper, long lower) {
    public static final int BYTES = 4;

    static final Halves NONE = new Halves(0, 0);
    static final Halves ALL = new Halves(-1, -1);

    /** Those that have a byte between two offsets from the frame pointer; the second is not included. */
    static Halves touchedBy(long from, long to) {
        return between(Math.floorDiv(-to, BYTES), Math.floorDiv(-from + BYTES - 1, BYTES));
    }

    /** Those that have all their bytes there. */
    static Halves coveredBy(long from, long to) {
        return between(Math.floorDiv(-to + BYTES - 1, BYTES), Math.floorDiv(-from, BYTES));
    }

    /** Halves count downwards from the frame pointer, so the even ones are upper ones. */
    private static Halves between(long first, long end) {
        return new Halves(
                slotsBefore((end + 1) >> 1) & ~slotsBefore((first + 1) >> 1),
                slotsBefore(end >> 1) & ~slotsBefore(first >> 1));
    }

    private static long slotsBefore(long slot) {
        return slot >= Long.SIZE ? -1 : (1L << Math.max(slot, 0)) - 1;
    }

    Halves union(Halves other) {
        return new Halves(upper | other.upper, lower | other.lower);
    }

    /** The slots of which both halves are in the set. */
    public long whole() {
        return upper & lower;
    }
}
