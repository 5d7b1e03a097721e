package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_DIVISORS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRODUCT_BITS_BY_DIGIT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRODUCT_BITS_BY_UNION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHIFT_KEEPS_NEGATIVE_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIGNED_PRODUCTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SUMS_WRAP_TOGETHER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VARIABLE_OPERANDS;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;

/**
 * What is known of the result of an arithmetic instruction on two numbers. Predicts {@code adjust_scalar_min_max_vals},
 * {@code scalar_min_max_add} and its kin.
 */
final class IntervalArithmetic {
    private final IntervalDeduction deduction;
    private final Profile profile;

    IntervalArithmetic(Profile profile, IntervalDeduction deduction) {
        this.deduction = deduction;
        this.profile = profile;
    }

    boolean tracks(int operation, Width width, Bounds source) {
        boolean constant = source.isConstant(width) && source.at(width).isPoint();
        boolean anyOperand = operation == Opcodes.ADD || operation == Opcodes.SUB || operation == Opcodes.AND;
        if (anyOperand && !source.isImpossible(width)) {
            return true;
        }
        if (!profile.has(VARIABLE_OPERANDS)) {
            return constant && !source.isImpossible(width);
        }
        return switch (operation) {
            case Opcodes.ADD, Opcodes.SUB, Opcodes.AND, Opcodes.OR, Opcodes.XOR, Opcodes.MUL -> true;
            case Opcodes.LSH, Opcodes.RSH, Opcodes.ARSH -> constant && Unsigned.below(source.umax(), width.bits());
            case Opcodes.DIV, Opcodes.MOD -> constant && profile.has(CONSTANT_DIVISORS);
            default -> false;
        };
    }

    boolean startsAfresh(int operation, Width width, Bounds source) {
        return (Operations.divides(operation) && !profile.has(CONSTANT_DIVISORS))
                || (Operations.shifts(operation) && !Unsigned.below(source.umax(), width.bits()));
    }

    Bounds apply(int operation, Width width, Bounds a, Bounds b) {
        if ((operation == Opcodes.ADD || operation == Opcodes.SUB) && a.isExact() && b.isExact()) {
            return Bounds.of(width.unsigned(a.constant() + (operation == Opcodes.ADD ? b.constant() : -b.constant())));
        }
        Bounds draft = limits(operation, width, a, b);
        if (Operations.shifts(operation)) {
            draft = IntervalDeduction.fit(draft);
        } else if (operation == Opcodes.AND || operation == Opcodes.OR || operation == Opcodes.XOR) {
            draft = deduction.soleValue(IntervalDeduction.fit(draft));
        }
        return settle(width, draft);
    }

    Bounds settle(Width width, Bounds draft) {
        return width == Width.W32 ? deduction.lowerHalf(draft) : deduction.sync(draft);
    }

    /** The known bits and the limits of a result, each worked out by itself. */
    Bounds limits(int operation, Width width, Bounds a, Bounds b) {
        return switch (operation) {
            case Opcodes.ADD -> unsyncedSum(a, b);
            case Opcodes.SUB ->
                new Bounds(
                        a.tnum().minus(b.tnum()),
                        difference(Width.W64, a.wide(), b.wide(), true),
                        difference(Width.W32, a.low(), b.low(), true));
            case Opcodes.MUL ->
                new Bounds(
                        productBits(a.tnum(), b.tnum()),
                        product(Width.W64, a.wide(), b.wide()),
                        product(Width.W32, a.low(), b.low()));
            case Opcodes.AND -> bitwise(operation, a.tnum().and(b.tnum()), a, b);
            case Opcodes.OR -> bitwise(operation, a.tnum().or(b.tnum()), a, b);
            case Opcodes.XOR -> bitwise(operation, a.tnum().xor(b.tnum()), a, b);
            case Opcodes.LSH, Opcodes.RSH, Opcodes.ARSH ->
                Unsigned.below(b.umax(), width.bits())
                        ? shift(operation, width, a, (int) b.at(width).umin())
                        : Bounds.UNKNOWN;
            default -> Bounds.UNKNOWN;
        };
    }

    Bounds unsyncedSum(Bounds a, Bounds b) {
        return new Bounds(
                a.tnum().plus(b.tnum()),
                sum(Width.W64, a.wide(), b.wide(), true),
                sum(Width.W32, a.low(), b.low(), true));
    }

    Bounds movedPointer(Bounds variable, Bounds step, boolean forward) {
        return new Bounds(
                forward ? variable.tnum().plus(step.tnum()) : variable.tnum().minus(step.tnum()),
                forward
                        ? sum(Width.W64, variable.wide(), step.wide(), false)
                        : difference(Width.W64, variable.wide(), step.wide(), false),
                Interval.all(Width.W32));
    }

    private Interval sum(Width width, Range a, Range b, boolean ofNumbers) {
        Interval result = Interval.all(width);
        if (!width.signedSumWraps(a.smin(), b.smin()) && !width.signedSumWraps(a.smax(), b.smax())) {
            result = result.withSigned(a.smin() + b.smin(), a.smax() + b.smax());
        }
        boolean minWraps = width.unsignedSumWraps(a.umin(), b.umin());
        boolean maxWraps = width.unsignedSumWraps(a.umax(), b.umax());
        boolean ordered = minWraps ? ofNumbers && profile.has(SUMS_WRAP_TOGETHER) : !maxWraps;
        return ordered
                ? result.withUnsigned(width.unsigned(a.umin() + b.umin()), width.unsigned(a.umax() + b.umax()))
                : result;
    }

    private Interval difference(Width width, Range a, Range b, boolean ofNumbers) {
        Interval result = Interval.all(width);
        if (!width.signedDifferenceWraps(a.smin(), b.smax()) && !width.signedDifferenceWraps(a.smax(), b.smin())) {
            result = result.withSigned(a.smin() - b.smax(), a.smax() - b.smin());
        }
        boolean ordered = Unsigned.atMost(b.umax(), a.umin())
                || (ofNumbers && Unsigned.below(a.umax(), b.umin()) && profile.has(SUMS_WRAP_TOGETHER));
        return ordered
                ? result.withUnsigned(width.unsigned(a.umin() - b.umax()), width.unsigned(a.umax() - b.umin()))
                : result;
    }

    private Tnum productBits(Tnum a, Tnum b) {
        if (profile.has(PRODUCT_BITS_BY_UNION)) {
            return a.timesByCases(b);
        }
        return profile.has(PRODUCT_BITS_BY_DIGIT) ? a.timesByError(b) : a.timesByUnknowns(b);
    }

    private Interval product(Width width, Range a, Range b) {
        Interval result = Interval.all(width);
        if (!profile.has(SIGNED_PRODUCTS)) {
            long halfMax = width.unsignedMax() >>> (width.bits() / 2);
            if (a.smin() < 0 || b.smin() < 0 || Unsigned.below(halfMax, Unsigned.max(a.umax(), b.umax()))) {
                return result;
            }
            long min = width.unsigned(a.umin() * b.umin());
            long max = a.umax() * b.umax();
            return width.signed(max) < 0 ? result.withUnsigned(min, max) : Interval.of(width, min, max);
        }
        if (!width.unsignedProductWraps(a.umax(), b.umax()) && !width.unsignedProductWraps(a.umin(), b.umin())) {
            result = result.withUnsigned(a.umin() * b.umin(), a.umax() * b.umax());
        }
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int corner = 0; corner < 4; corner++) {
            long x = corner < 2 ? a.smin() : a.smax();
            long y = corner % 2 == 0 ? b.smin() : b.smax();
            if (width.signedProductWraps(x, y)) {
                return result;
            }
            least = Math.min(least, x * y);
            greatest = Math.max(greatest, x * y);
        }
        return result.withSigned(least, greatest);
    }

    private Bounds bitwise(int operation, Tnum bits, Bounds a, Bounds b) {
        if (bits.isConstant() && b.isConstant()) {
            return Bounds.of(bits.value());
        }
        return new Bounds(bits, bitwise(operation, Width.W64, bits, a, b), bitwise(operation, Width.W32, bits, a, b));
    }

    private Interval bitwise(int operation, Width width, Tnum bits, Bounds left, Bounds right) {
        long min = width.unsigned(bits.value());
        long max = width.unsigned(bits.possible());
        if (min == max && right.isConstant(width)) {
            return Interval.of(width, min, max);
        }
        Range a = left.at(width);
        Range b = right.at(width);
        if (operation == Opcodes.AND) {
            max = Unsigned.min(a.umax(), b.umax());
        } else if (operation == Opcodes.OR) {
            min = Unsigned.max(a.umin(), b.umin());
        }
        boolean signedToo = width.signed(min) <= width.signed(max);
        return signedToo ? Interval.of(width, min, max) : Interval.all(width).withUnsigned(min, max);
    }

    private Bounds shift(int operation, Width width, Bounds value, int places) {
        Tnum bits = value.tnum().at(width);
        Range range = value.at(width);
        Interval all = Interval.all(width);
        if (operation == Opcodes.RSH) {
            return Bounds.unbounded(bits.shiftRight(places))
                    .with(width, all.withUnsigned(range.umin() >>> places, range.umax() >>> places));
        }
        if (operation == Opcodes.ARSH) {
            return Bounds.unbounded(bits.shiftRightSigned(width, places))
                    .with(width, all.withSigned(range.smin() >> places, range.smax() >> places));
        }
        Interval wide = width == Width.W64 ? shiftLeft(width, range, places) : Interval.all(Width.W64);
        if (places == 32) {
            // Compilers widen a signed int by shifting it up and down again.
            long min = value.low().smin();
            long max = value.low().smax();
            wide = wide.withSigned(
                    min >= 0 || profile.has(SHIFT_KEEPS_NEGATIVE_RANGE) ? min << 32 : Long.MIN_VALUE,
                    max >= 0 || profile.has(SHIFT_KEEPS_NEGATIVE_RANGE) ? max << 32 : Long.MAX_VALUE);
        }
        return new Bounds(bits.shiftLeft(places).at(width), wide, shiftLeft(Width.W32, value.low(), places));
    }

    private static Interval shiftLeft(Width width, Range range, int places) {
        Interval all = Interval.all(width);
        boolean overflows = places >= width.bits() || Unsigned.below(1L << (width.bits() - 1 - places), range.umax());
        return overflows ? all : all.withUnsigned(width.unsigned(range.umin() << places), range.umax() << places);
    }
}
