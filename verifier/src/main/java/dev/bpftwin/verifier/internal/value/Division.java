package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.insn.Opcodes;

/** The limits of a quotient or a remainder by a constant. Predicts {@code scalar_min_max_udiv} and its kin. */
final class Division {
    private Division() {}

    /** The result is not synced. */
    static Bounds limits(int operation, boolean signed, Width width, Bounds dividend, Bounds constant) {
        long divisor = signed ? constant.at(width).smin() : constant.at(width).umin();
        Range range = dividend.at(width);
        if (operation == Opcodes.DIV) {
            return divisor == 0 ? Bounds.ZERO : Bounds.UNKNOWN.with(width, quotients(signed, width, range, divisor));
        }
        if (divisor == 0) {
            return dividend;
        }
        Interval all = Interval.all(width);
        long most = (signed ? Math.abs(divisor) : divisor) - 1;
        Interval possible = signed ? all.withSigned(-most, most) : all.withUnsigned(0, most);
        if (possible.contains(range)) {
            return dividend;
        }
        // A signed remainder is 0 or has the dividend's sign.
        return Bounds.UNKNOWN.with(
                width, signed ? all.withSigned(range.smin() < 0 ? -most : 0, range.smax() > 0 ? most : 0) : possible);
    }

    private static Interval quotients(boolean signed, Width width, Range range, long divisor) {
        Interval all = Interval.all(width);
        if (!signed) {
            return all.withUnsigned(
                    Long.divideUnsigned(range.umin(), divisor), Long.divideUnsigned(range.umax(), divisor));
        }
        long ofLeast = width.signed(range.smin() / divisor);
        long ofGreatest = width.signed(range.smax() / divisor);
        // The least number has no negative, and stays as it is while its neighbours become the greatest.
        boolean torn = divisor == -1 && range.smin() == width.signedMin() && range.smax() != range.smin();
        return torn ? all : all.withSigned(Math.min(ofLeast, ofGreatest), Math.max(ofLeast, ofGreatest));
    }
}
