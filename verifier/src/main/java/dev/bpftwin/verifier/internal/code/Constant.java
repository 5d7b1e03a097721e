package dev.bpftwin.verifier.internal.code;

/**
 * What a register holds on every path to an instruction. It stands for the kernel's {@code struct const_arg_info}.
 *
 * <p>The kernel does not clear the fields that a kind has no use for, and compares them where paths meet. So a 0 that
 * has replaced one map differs from a 0 that has replaced another.
 *
 * @param map the position of a map among those that the program uses
 * @param value a number, an offset into the map's value, or the index of a function
 */
record Constant(Kind kind, int map, long value) {
    static final Constant UNKNOWN = new Constant(Kind.UNKNOWN, 0, 0);

    enum Kind {
        UNKNOWN,
        NUMBER,
        MAP,
        MAP_VALUE,
        FUNCTION
    }

    boolean isNumber() {
        return kind == Kind.NUMBER;
    }

    boolean isZero() {
        return isNumber() && value == 0;
    }

    Constant replacedBy(Kind other, long otherValue) {
        return new Constant(other, map, otherValue);
    }

    Constant replacedBy(long number) {
        return replacedBy(Kind.NUMBER, number);
    }

    Constant plus(long delta) {
        return isNumber() || kind == Kind.MAP_VALUE ? replacedBy(kind, value + delta) : UNKNOWN;
    }

    Constant and(Constant other) {
        boolean known = isZero() || other.isZero() || (isNumber() && other.isNumber());
        return known ? replacedBy(value & other.value) : UNKNOWN;
    }

    Constant signExtended(int bits) {
        boolean known = isNumber() && (bits == Byte.SIZE || bits == Short.SIZE || bits == Integer.SIZE);
        return known ? replacedBy(value << -bits >> -bits) : UNKNOWN;
    }

    Constant lowerHalf() {
        if (isNumber()) {
            return replacedBy(Integer.toUnsignedLong((int) value));
        }
        return kind == Kind.UNKNOWN ? this : UNKNOWN;
    }

    /** Tells whether this still holds when another path brings {@code other}. */
    boolean admits(Constant other) {
        return kind == Kind.UNKNOWN || equals(other);
    }
}
