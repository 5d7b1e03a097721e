package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.value.Width.W32;
import static dev.bpftwin.verifier.internal.value.Width.W64;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;

/**
 * The domain in which a number lies on one {@link Arc} at each width. Sums and comparisons work on the arcs themselves.
 * All else works on their limits, as with intervals, and makes an arc of what comes out.
 */
final class ArcDomain implements RangeDomain {
    private static final Bounds[] ANY_OF_SIZE = {anyOfSize(1), anyOfSize(2), anyOfSize(4)};

    private final IntervalDeduction widths;
    private final IntervalArithmetic arithmetic;
    private final IntervalComparisons comparisons;

    ArcDomain(Profile profile) {
        widths = new IntervalDeduction(profile);
        arithmetic = new IntervalArithmetic(profile, widths);
        comparisons = new IntervalComparisons(profile, widths);
    }

    private static Bounds anyOfSize(int bytes) {
        return ArcDeduction.sync(Bounds.UNKNOWN.lowBytes(bytes));
    }

    private static Bounds onArcs(Bounds limits) {
        return Bounds.of(limits.tnum(), limits.arc(W64), limits.arc(W32));
    }

    @Override
    public Bounds sync(Bounds draft) {
        return ArcDeduction.sync(draft);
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
        boolean adds = operation == Opcodes.ADD;
        if (adds || operation == Opcodes.SUB) {
            return a.isExact() && b.isExact()
                    ? Bounds.of(width.unsigned(a.constant() + (adds ? b.constant() : -b.constant())))
                    : settle(width, adds ? unsyncedSum(a, b) : unsyncedDifference(a, b));
        }
        Bounds draft = onArcs(arithmetic.limits(operation, width, a, b));
        // The order shows: an arc that passes zero has lost its limits by the time that it is extended with zeros.
        if (operation == Opcodes.AND || operation == Opcodes.OR) {
            draft = ArcDeduction.fit(draft);
        } else if (Operations.shifts(operation)) {
            draft = width == W64 ? ArcDeduction.fit(draft) : fitLowRange(draft);
        }
        return settle(width, draft);
    }

    @Override
    public Bounds divide(int operation, boolean signed, Width width, Bounds a, Bounds b) {
        return settle(width, onArcs(Division.limits(operation, signed, width, a, b)));
    }

    private static Bounds settle(Width width, Bounds draft) {
        return width == W32 ? ArcDeduction.lowerHalf(draft) : ArcDeduction.sync(draft);
    }

    @Override
    public Bounds unsyncedSum(Bounds a, Bounds b) {
        return Bounds.of(
                a.tnum().plus(b.tnum()), a.arc(W64).plus(b.arc(W64)), a.arc(W32).plus(b.arc(W32)));
    }

    private static Bounds unsyncedDifference(Bounds a, Bounds b) {
        return Bounds.of(
                a.tnum().minus(b.tnum()),
                a.arc(W64).plus(b.arc(W64).negated()),
                a.arc(W32).plus(b.arc(W32).negated()));
    }

    @Override
    public Bounds movedPointer(Bounds variable, Bounds step, boolean forward) {
        return (forward ? unsyncedSum(variable, step) : unsyncedDifference(variable, step)).withoutLowRange();
    }

    @Override
    public Bounds fitLowRange(Bounds bounds) {
        return narrowed(bounds, Arc.of(W32, bounds.tnum()));
    }

    private static Bounds narrowed(Bounds bounds, Arc allowed) {
        return bounds.with(
                allowed.width(), bounds.arc(allowed.width()).meet(allowed).stored());
    }

    @Override
    public Truth branchTaken(Relation relation, Width width, Bounds left, Bounds right) {
        return comparisons.branchTaken(relation, width, left, right);
    }

    /** The lesser side learns first, and the greater from what is then known of it. */
    @Override
    public Sides refine(Relation relation, Width width, Bounds left, Bounds right) {
        return switch (relation) {
            case ABOVE, AT_LEAST, SIGNED_ABOVE, SIGNED_AT_LEAST -> {
                Bounds lesser = narrow(right, relation.mirrored(), left, width);
                yield new Sides(sync(narrow(left, relation, lesser, width)), sync(lesser));
            }
            case BELOW, AT_MOST, SIGNED_BELOW, SIGNED_AT_MOST -> {
                Bounds lesser = narrow(left, relation, right, width);
                yield new Sides(sync(lesser), sync(narrow(right, relation.mirrored(), lesser, width)));
            }
            case EQUAL, UNEQUAL, SHARES_BITS, SHARES_NO_BITS ->
                new Sides(sync(narrow(left, relation, right, width)), sync(narrow(right, relation, left, width)));
        };
    }

    private Bounds narrow(Bounds subject, Relation relation, Bounds other, Width width) {
        Range limit = other.at(width);
        Tnum bits = subject.tnum();
        return switch (relation) {
            case EQUAL -> narrowed(subject, other.arc(width)).with(bits.with(width, bits.intersect(other.tnum())));
            case UNEQUAL ->
                other.isConstant(width)
                        ? narrowed(subject, Arc.between(width, other.constant() + 1, other.constant() - 1))
                        : subject;
            case SHARES_BITS, SHARES_NO_BITS -> comparisons.narrowByBitTest(subject, relation, other, width);
            case BELOW -> narrowed(subject, Arc.between(width, 0, limit.umax() - 1));
            case AT_MOST -> narrowed(subject, Arc.between(width, 0, limit.umax()));
            case ABOVE -> narrowed(subject, Arc.between(width, limit.umin() + 1, -1));
            case AT_LEAST -> narrowed(subject, Arc.between(width, limit.umin(), -1));
            case SIGNED_BELOW -> narrowed(subject, Arc.between(width, width.signedMin(), limit.smax() - 1));
            case SIGNED_AT_MOST -> narrowed(subject, Arc.between(width, width.signedMin(), limit.smax()));
            case SIGNED_ABOVE -> narrowed(subject, Arc.between(width, limit.smin() + 1, width.signedMax()));
            case SIGNED_AT_LEAST -> narrowed(subject, Arc.between(width, limit.smin(), width.signedMax()));
        };
    }

    /** No kernel with arcs narrows a register by itself. */
    @Override
    public Bounds refineAgainstItself(Relation relation, Width width, Bounds subject) {
        return subject;
    }

    @Override
    public Bounds lowerHalf(Bounds bounds) {
        return ArcDeduction.lowerHalf(bounds);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Only a shortcut for the commonest load.
    public Bounds truncate(Bounds bounds, int bytes) {
        return bounds == Bounds.UNKNOWN
                ? ANY_OF_SIZE[Integer.numberOfTrailingZeros(bytes)]
                : sync(bounds.lowBytes(bytes));
    }

    @Override
    public Bounds signExtend(Bounds bounds, int bits, Width width) {
        return widths.signExtend(bounds, bits, width);
    }

    @Override
    public Bounds between(Bounds bounds, long min, long max) {
        return sync(narrowed(narrowed(bounds, Arc.between(W64, min, max)), Arc.between(W32, min, max)));
    }
}
