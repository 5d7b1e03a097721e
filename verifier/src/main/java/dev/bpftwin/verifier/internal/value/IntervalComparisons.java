package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.profile.Behaviour.BIT_TEST_FORGETS_RANGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EQUALITY_BY_KNOWN_BITS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EQUALITY_BY_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EQUALITY_BY_SIGNED_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ON_EITHER_SIDE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RANGE_COMPARISONS;

import dev.bpftwin.verifier.internal.profile.Profile;

/**
 * What a comparison of two numbers is known to give, and what each branch learns from it. Predicts
 * {@code is_scalar_branch_taken}, {@code reg_set_min_max} and {@code regs_refine_cond_op}.
 */
final class IntervalComparisons {
    private final IntervalDeduction deduction;
    private final Profile profile;

    IntervalComparisons(Profile profile, IntervalDeduction deduction) {
        this.deduction = deduction;
        this.profile = profile;
    }

    Truth branchTaken(Relation relation, Width width, Bounds a, Bounds b) {
        boolean ofRanges = profile.has(RANGE_COMPARISONS);
        if (!ofRanges && !b.isConstant(width)) {
            return a.isConstant(width) && profile.has(NULL_ON_EITHER_SIDE)
                    ? branchTaken(relation.mirrored(), width, b, a)
                    : Truth.SOMETIMES;
        }
        Bounds other = ofRanges ? b : Bounds.of(b.constant());
        if (proves(relation, width, a, other)) {
            return Truth.ALWAYS;
        }
        return proves(relation.negated(), width, a, other) ? Truth.NEVER : Truth.SOMETIMES;
    }

    private boolean proves(Relation relation, Width width, Bounds a, Bounds b) {
        boolean constants = a.isConstant(width) && b.isConstant(width);
        boolean oneConstant = a.isConstant(width) || b.isConstant(width);
        return switch (relation) {
            case EQUAL -> constants && width.unsigned(a.constant() ^ b.constant()) == 0;
            case UNEQUAL ->
                constants
                        ? width.unsigned(a.constant() ^ b.constant()) != 0
                        : profile.has(RANGE_COMPARISONS)
                                ? apart(width, a, b)
                                : (profile.has(EQUALITY_BY_RANGE) && isOrdered(Relation.BELOW, width, a, b))
                                        || (profile.has(EQUALITY_BY_SIGNED_RANGE)
                                                && isOrdered(Relation.SIGNED_BELOW, width, a, b));
            case SHARES_BITS ->
                oneConstant && width.unsigned(a.tnum().value() & b.tnum().value()) != 0;
            case SHARES_NO_BITS ->
                oneConstant && width.unsigned(a.tnum().possible() & b.tnum().possible()) == 0;
            case BELOW -> Unsigned.below(a.at(width).umax(), b.at(width).umin());
            case AT_MOST -> Unsigned.atMost(a.at(width).umax(), b.at(width).umin());
            case SIGNED_BELOW -> a.at(width).smax() < b.at(width).smin();
            case SIGNED_AT_MOST -> a.at(width).smax() <= b.at(width).smin();
            case ABOVE, AT_LEAST, SIGNED_ABOVE, SIGNED_AT_LEAST -> proves(relation.mirrored(), width, b, a);
        };
    }

    private boolean isOrdered(Relation order, Width width, Bounds a, Bounds b) {
        return proves(order, width, a, b) || proves(order, width, b, a);
    }

    private boolean apart(Width width, Bounds a, Bounds b) {
        return a.at(width).isApartFrom(b.at(width))
                || a.low().isApartFrom(b.low())
                || (a.tnum().at(width).contradicts(b.tnum().at(width)) && profile.has(EQUALITY_BY_KNOWN_BITS));
    }

    /**
     * Returns what is known of {@code subject} where it stands in {@code relation} to {@code other}.
     *
     * @param isLeft whether the subject is the instruction's left operand; where both are constant, older kernels
     *     narrow only that one
     */
    Bounds refine(Bounds subject, Relation relation, Bounds other, Width width, boolean isLeft) {
        if (profile.has(RANGE_COMPARISONS)) {
            return deduction.sync(narrow(subject, relation, other, width));
        }
        if (other.isConstant(width) && (isLeft || !subject.isConstant(width))) {
            Bounds narrowed = switch (relation) {
                case EQUAL -> subject.assign(width, other.constant());
                case UNEQUAL -> subject;
                default -> narrow(subject, relation, Bounds.of(other.constant()), width);
            };
            return deduction.rederiveFrom(width, narrowed);
        }
        boolean variables = !subject.isConstant(width) && !other.isConstant(width);
        return variables && width == Width.W64 && relation == Relation.EQUAL
                ? deduction.sync(narrow(subject, relation, other, width))
                : subject;
    }

    Bounds refineAgainstItself(Bounds subject, Relation relation, Width width) {
        if (!profile.has(RANGE_COMPARISONS)) {
            return refine(subject, relation, subject, width, true);
        }
        Bounds narrowed = narrow(narrow(subject, relation, subject, width), relation.mirrored(), subject, width);
        return deduction.sync(deduction.sync(narrowed));
    }

    Bounds narrowByBitTest(Bounds subject, Relation relation, Bounds other, Width width) {
        if (!other.isConstant(width)) {
            return subject;
        }
        long tested = width.unsigned(other.constant());
        if (relation == Relation.SHARES_BITS) {
            return Long.bitCount(tested) == 1 ? subject.with(subject.tnum().or(Tnum.of(tested))) : subject;
        }
        return (profile.has(BIT_TEST_FORGETS_RANGES) ? Bounds.UNKNOWN : subject)
                .with(subject.tnum().keep(~tested));
    }

    private Bounds narrow(Bounds subject, Relation relation, Bounds other, Width width) {
        Interval own = Interval.of(subject.at(width));
        Interval limit = Interval.of(other.at(width));
        boolean againstConstant = other.isConstant(width);
        long constant = width.unsigned(other.constant());
        Tnum bits = subject.tnum();
        return switch (relation) {
            case EQUAL -> subject.with(width, own.meet(limit)).with(bits.with(width, bits.intersect(other.tnum())));
            case UNEQUAL -> againstConstant ? subject.with(width, own.without(width, constant)) : subject;
            case SHARES_BITS, SHARES_NO_BITS -> narrowByBitTest(subject, relation, other, width);
            case BELOW -> subject.with(width, own.narrowUnsigned(0, width.unsigned(limit.umax() - 1)));
            case AT_MOST -> subject.with(width, own.narrowUnsigned(0, limit.umax()));
            case ABOVE -> subject.with(width, own.narrowUnsigned(width.unsigned(limit.umin() + 1), -1));
            case AT_LEAST -> subject.with(width, own.narrowUnsigned(limit.umin(), -1));
            case SIGNED_BELOW -> subject.with(width, own.narrowSigned(Long.MIN_VALUE, width.signed(limit.smax() - 1)));
            case SIGNED_AT_MOST -> subject.with(width, own.narrowSigned(Long.MIN_VALUE, limit.smax()));
            case SIGNED_ABOVE -> subject.with(width, own.narrowSigned(width.signed(limit.smin() + 1), Long.MAX_VALUE));
            case SIGNED_AT_LEAST -> subject.with(width, own.narrowSigned(limit.smin(), Long.MAX_VALUE));
        };
    }
}
