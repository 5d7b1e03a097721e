package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.verifier.internal.profile.Profile;

/** The domain in which a number has a signed and an unsigned {@link Interval} at each width. */
final class IntervalDomain implements RangeDomain {
    private final IntervalDeduction deduction;
    private final IntervalArithmetic arithmetic;
    private final IntervalComparisons comparisons;

    IntervalDomain(Profile profile) {
        deduction = new IntervalDeduction(profile);
        arithmetic = new IntervalArithmetic(profile, deduction);
        comparisons = new IntervalComparisons(profile, deduction);
    }

    @Override
    public Bounds sync(Bounds draft) {
        return deduction.sync(draft);
    }

    @Override
    public boolean tracks(int operation, Width width, Bounds source) {
        return arithmetic.tracks(operation, width, source);
    }

    @Override
    public boolean startsAfresh(int operation, Width width, Bounds source) {
        return arithmetic.startsAfresh(operation, width, source);
    }

    @Override
    public Bounds apply(int operation, Width width, Bounds a, Bounds b) {
        return arithmetic.apply(operation, width, a, b);
    }

    @Override
    public Bounds divide(int operation, boolean signed, Width width, Bounds a, Bounds b) {
        return arithmetic.settle(width, Division.limits(operation, signed, width, a, b));
    }

    @Override
    public Bounds unsyncedSum(Bounds a, Bounds b) {
        return arithmetic.unsyncedSum(a, b);
    }

    @Override
    public Bounds movedPointer(Bounds variable, Bounds step, boolean forward) {
        return arithmetic.movedPointer(variable, step, forward);
    }

    @Override
    public Bounds fitLowRange(Bounds bounds) {
        return bounds.with(Width.W32, Interval.of(bounds.low()).fit(Width.W32, bounds.tnum()));
    }

    @Override
    public Truth branchTaken(Relation relation, Width width, Bounds left, Bounds right) {
        return comparisons.branchTaken(relation, width, left, right);
    }

    @Override
    public Sides refine(Relation relation, Width width, Bounds left, Bounds right) {
        return new Sides(
                comparisons.refine(left, relation, right, width, true),
                comparisons.refine(right, relation.mirrored(), left, width, false));
    }

    @Override
    public Bounds refineAgainstItself(Relation relation, Width width, Bounds subject) {
        return comparisons.refineAgainstItself(subject, relation, width);
    }

    @Override
    public Bounds lowerHalf(Bounds bounds) {
        return deduction.lowerHalf(bounds);
    }

    @Override
    public Bounds truncate(Bounds bounds, int bytes) {
        return deduction.truncate(bounds, bytes);
    }

    @Override
    public Bounds signExtend(Bounds bounds, int bits, Width width) {
        return deduction.signExtend(bounds, bits, width);
    }

    @Override
    public Bounds between(Bounds bounds, long min, long max) {
        return deduction.between(bounds, min, max);
    }
}
