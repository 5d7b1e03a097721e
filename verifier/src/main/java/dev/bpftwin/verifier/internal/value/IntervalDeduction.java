package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_BRANCHES_ARE_DEAD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOW_BITS_FROM_WIDE_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOW_RANGES_SPLIT_AT_SIGN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SIGN_EXTENSION_SETS_BITS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RANGES_CROSS_WIDTHS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RANGES_SPLIT_AT_SIGN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIGNED_LOW_RANGE_TIGHTENS_WIDE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIGN_EXTENSION_SETS_UPPER_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SOLE_VALUE_IS_CONSTANT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLS_OF_ANY_NUMBER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WIDE_RANGES_DEDUCED_FIRST;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Makes the parts of a {@link Bounds} agree, as far as one kernel does, and changes a number's width. Predicts
 * {@code reg_bounds_sync}, {@code __reg_deduce_bounds} and {@code coerce_reg_to_size}.
 *
 * <p>The deductions do not reach a fixed point, and the log shows where they stop: their order is part of the contract.
 */
final class IntervalDeduction {
    private static final long UPPER = 0xffff_ffff_0000_0000L;

    private final Profile profile;

    /** By size in bytes, filled on first use. Threads that race store equal values. */
    private final @Nullable Bounds[] anyOfSize = new Bounds[Long.BYTES];

    IntervalDeduction(Profile profile) {
        this.profile = profile;
    }

    @SuppressWarnings("ReferenceEquality") // A round that learns nothing returns the same instance.
    Bounds sync(Bounds draft) {
        if (draft.isEmpty() && profile.has(EMPTY_BRANCHES_ARE_DEAD)) {
            return draft;
        }
        Bounds bounds = soleValue(fit(draft));
        if (bounds.isExact()) {
            return bounds;
        }
        if (profile.has(RANGES_CROSS_WIDTHS)) {
            boolean wideFirst = profile.has(WIDE_RANGES_DEDUCED_FIRST);
            for (int round = 0; round < 2 || (round == 2 && !wideFirst && profile.has(RANGES_SPLIT_AT_SIGN)); round++) {
                Bounds before = bounds;
                bounds = exchange(bounds, wideFirst);
                if (bounds == before) {
                    break;
                }
            }
        } else {
            bounds = new Bounds(bounds.tnum(), oneSign(Width.W64, bounds.wide()), oneSign(Width.W32, bounds.low()));
        }
        Tnum bits = bounds.tnum().intersect(Tnum.range(bounds.umin(), bounds.umax()));
        Tnum lowBits = (profile.has(LOW_BITS_FROM_WIDE_RANGE) ? bits : bounds.tnum())
                .intersect(Tnum.range(bounds.low().umin(), bounds.low().umax()));
        return soleValue(fit(bounds.with(bits.with(Width.W32, lowBits))));
    }

    Bounds soleValue(Bounds bounds) {
        return bounds.isExact() || !profile.has(SOLE_VALUE_IS_CONSTANT) ? bounds : bounds.soleValue();
    }

    static Bounds fit(Bounds bounds) {
        Tnum bits = bounds.tnum();
        return update(
                bounds,
                bits,
                Interval.of(bounds.wide()).fit(Width.W64, bits),
                Interval.of(bounds.low()).fit(Width.W32, bits));
    }

    @SuppressWarnings("ReferenceEquality") // Narrowing returns the same instance when it learns nothing.
    private static Bounds update(Bounds old, Tnum bits, Interval wide, Interval low) {
        return bits == old.tnum() && wide == old.wide() && low == old.low() ? old : new Bounds(bits, wide, low);
    }

    /** One round in which each range learns from the others. */
    @SuppressWarnings("ReferenceEquality") // Narrowing returns the same instance when it learns nothing.
    private Bounds exchange(Bounds bounds, boolean wideFirst) {
        Interval settled = bothSigns(Width.W64, Interval.of(bounds.wide()));
        Interval wide = wideFirst ? settled : Interval.of(bounds.wide());
        Interval low = lowerHalves(Interval.of(bounds.low()), wide.umin(), wide.umax(), true);
        low = bothSigns(Width.W32, lowerHalves(low, wide.smin(), wide.smax(), false));
        wide = withLowerHalves(settled, low.umin(), low.umax());
        Tnum bits = bounds.tnum();
        if (low.smin() >= 0
                && wide.smin() >= Integer.MIN_VALUE
                && wide.smax() <= Integer.MAX_VALUE
                && profile.has(SIGNED_LOW_RANGE_TIGHTENS_WIDE)) {
            wide = wide.withSigned(low.smin(), low.smax()).withUnsigned(low.smin(), low.smax());
            bits = bits.intersect(Tnum.range(low.smin(), low.smax()));
        }
        return update(bounds, bits, wide, low);
    }

    /** What the lower half learns from a 64-bit range that stays within one upper half, or just crosses into the next. */
    private static Interval lowerHalves(Interval low, long min, long max, boolean unsigned) {
        int upperSteps = (int) (max >> 32) - (int) (min >> 32);
        Interval learnt = low;
        if (upperSteps == 0 && (unsigned || Width.W32.unsigned(min) <= Width.W32.unsigned(max))) {
            learnt = learnt.narrowUnsigned(Width.W32.unsigned(min), Width.W32.unsigned(max));
        }
        boolean ordered = upperSteps == 0 ? (int) min <= (int) max : upperSteps == 1 && (int) min < 0 && (int) max >= 0;
        return ordered ? learnt.narrowSigned(Width.W32.signed(min), Width.W32.signed(max)) : learnt;
    }

    private static Interval withLowerHalves(Interval wide, long min, long max) {
        return wide.narrowUnsigned((wide.umin() & UPPER) | min, (wide.umax() & UPPER) | max)
                .narrowSigned((wide.smin() & UPPER) | min, (wide.smax() & UPPER) | max);
    }

    /** A range that does not cross the other reading's boundary holds in that reading too. */
    private Interval bothSigns(Width width, Interval given) {
        Interval range = given;
        if (width.signed(range.umin()) <= width.signed(range.umax())) {
            range = range.narrowSigned(width.signed(range.umin()), width.signed(range.umax()));
        }
        long negativeFrom = width.unsigned(range.smin());
        long positiveTo = width.unsigned(range.smax());
        if (Unsigned.atMost(negativeFrom, positiveTo)) {
            return range.narrowUnsigned(negativeFrom, positiveTo);
        }
        Behaviour splits = width == Width.W64 ? RANGES_SPLIT_AT_SIGN : LOW_RANGES_SPLIT_AT_SIGN;
        if (Unsigned.below(range.umax(), negativeFrom) && profile.has(splits)) {
            return range.withSigned(width.signed(range.umin()), range.smax()).narrowUnsigned(0, positiveTo);
        }
        if (Unsigned.below(positiveTo, range.umin()) && profile.has(splits)) {
            return range.withSigned(range.smin(), width.signed(range.umax())).narrowUnsigned(negativeFrom, -1);
        }
        return range;
    }

    /** The older deduction: once the sign is known, the two readings are one range. */
    private static Range oneSign(Width width, Range range) {
        long min = Unsigned.max(width.unsigned(range.smin()), range.umin());
        long max = Unsigned.min(width.unsigned(range.smax()), range.umax());
        if (range.smin() >= 0 || range.smax() < 0) {
            return Interval.of(width, min, max);
        }
        if (width.signed(range.umax()) >= 0) {
            return Interval.of(width, range.umin(), max);
        }
        return width.signed(range.umin()) < 0 ? Interval.of(width, min, range.umax()) : range;
    }

    /** Settles after the ranges of one width changed, by deriving those of the other width anew. */
    Bounds rederiveFrom(Width changed, Bounds bounds) {
        if (changed == Width.W32) {
            boolean upperIsZero = (bounds.tnum().possible() & UPPER) == 0;
            return sync(upperIsZero ? zeroExtended(bounds) : bounds.with(Width.W64, Interval.all(Width.W64)));
        }
        Interval low = Interval.all(Width.W32);
        if (bounds.smin() == (int) bounds.smin() && bounds.smax() == (int) bounds.smax()) {
            low = low.withSigned(bounds.smin(), bounds.smax());
        }
        if (((bounds.umin() | bounds.umax()) & UPPER) == 0) {
            low = low.withUnsigned(bounds.umin(), bounds.umax());
        }
        return sync(bounds.with(Width.W32, low));
    }

    Bounds lowerHalf(Bounds bounds) {
        return sync(zeroExtended(bounds));
    }

    private static Bounds zeroExtended(Bounds bounds) {
        Interval low = Interval.of(bounds.low());
        Interval wide = low.smin() >= 0 && low.smax() >= 0 ? low : low.withSigned(0, Width.W32.unsignedMax());
        return new Bounds(bounds.tnum().at(Width.W32), wide, low);
    }

    @SuppressWarnings("ReferenceEquality") // Only a shortcut for the commonest load.
    Bounds truncate(Bounds bounds, int bytes) {
        if (bounds != Bounds.UNKNOWN) {
            return cut(bounds, bytes);
        }
        Bounds any = anyOfSize[bytes];
        if (any == null) {
            any = cut(bounds, bytes);
            anyOfSize[bytes] = any;
        }
        return any;
    }

    private Bounds cut(Bounds bounds, int bytes) {
        Bounds draft = bounds.lowBytes(bytes);
        if (profile.has(RANGES_CROSS_WIDTHS) && (bytes < 4 || profile.has(SPILLS_OF_ANY_NUMBER))) {
            return sync(draft);
        }
        return bytes < 4 ? rederiveFrom(Width.W64, draft) : draft;
    }

    Bounds signExtend(Bounds bounds, int bits, Width width) {
        Bounds extended = trulyExtended(bounds, bits, width);
        if (bounds.isConstant()) {
            return extended;
        }
        if (width == Width.W32) {
            return profile.has(NARROW_SIGN_EXTENSION_SETS_BITS) ? extended : extended.with(bounds.tnum());
        }
        if (extended.smax() >= 0 || profile.has(SIGN_EXTENSION_SETS_UPPER_RANGE)) {
            return extended;
        }
        return extended.with(
                width,
                Interval.of(extended.wide())
                        .withUnsigned(extended.low().umin(), extended.low().umax()));
    }

    private static Bounds trulyExtended(Bounds bounds, int bits, Width width) {
        int spare = 64 - bits;
        if (bounds.isConstant()) {
            return Bounds.of((bounds.constant() << spare) >> spare);
        }
        Range range = bounds.at(width);
        long first = (range.smin() << spare) >> spare;
        long last = (range.smax() << spare) >> spare;
        if ((range.smin() >> bits) == (range.smax() >> bits) && (first >= 0) == (last >= 0)) {
            long min = Math.min(first, last);
            long max = Math.max(first, last);
            return new Bounds(Tnum.range(min, max), Interval.of(Width.W64, min, max), Interval.of(Width.W32, min, max));
        }
        long min = Long.MIN_VALUE >> spare;
        return withSigned(Bounds.UNKNOWN, min, ~min);
    }

    Bounds between(Bounds bounds, long min, long max) {
        return sync(withSigned(bounds, min, max));
    }

    private static Bounds withSigned(Bounds bounds, long min, long max) {
        return new Bounds(
                bounds.tnum(),
                Interval.of(bounds.wide()).narrowSigned(min, max),
                Interval.of(bounds.low()).narrowSigned(min, max));
    }
}
