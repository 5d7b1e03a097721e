package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Range;
import dev.bpftwin.verifier.internal.value.Width;

/** Shows the bounds of a number, with those that have one value joined, as in {@code smin=smin32=0}. */
final class MergedBounds {
    private static final String[] NAMES = {
        "smin=", "smax=", "umin=", "umax=", "smin32=", "smax32=", "umin32=", "umax32="
    };
    private static final long[] NONE = limits(Bounds.UNKNOWN, false);

    private MergedBounds() {}

    static void append(StringBuilder out, Bounds bounds, boolean largeInHex) {
        long[] limits = limits(bounds, false);
        int pending = 0;
        for (int i = 0; i < limits.length; i++) {
            pending |= limits[i] == NONE[i] ? 0 : 1 << i;
        }
        long[] shown = largeInHex ? limits(bounds, true) : limits;
        while (pending != 0) {
            int first = Integer.numberOfTrailingZeros(pending);
            Notation.item(out, "");
            for (int i = first; i < shown.length; i += 2) {
                boolean sameNumber = shown[i] == shown[first] && (shown[i] >= 0 || isSigned(i) == isSigned(first));
                if (((pending >> i) & 1) != 0 && sameNumber) {
                    out.append(NAMES[i]);
                    pending &= ~(1 << i);
                }
            }
            out.append(number(shown[first], isSigned(first), largeInHex));
        }
        if (bounds.tnum().mask() != -1) {
            Notation.item(out, "var_off=").append(Notation.bitsAsPair(bounds.tnum()));
        }
    }

    /** The bounds in the order of their names. */
    private static long[] limits(Bounds bounds, boolean largeInHex) {
        Range low = bounds.low();
        return new long[] {
            bounds.smin(), bounds.smax(), bounds.umin(), bounds.umax(),
            shown32(low.smin(), largeInHex), shown32(low.smax(), largeInHex), low.umin(), low.umax()
        };
    }

    /** A 32-bit bound that is shown in hexadecimal loses its sign. */
    private static long shown32(long value, boolean largeInHex) {
        return value == (short) value || !largeInHex ? value : Width.W32.unsigned(value);
    }

    private static String number(long value, boolean signed, boolean largeInHex) {
        if (largeInHex) {
            return signed ? DetailedNotation.signed(value) : DetailedNotation.unsigned(value);
        }
        return signed ? Long.toString(value) : Long.toUnsignedString(value);
    }

    private static boolean isSigned(int bound) {
        return bound % 4 < 2;
    }
}
