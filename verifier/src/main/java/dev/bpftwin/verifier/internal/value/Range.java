package dev.bpftwin.verifier.internal.value;

/**
 * The numbers that a value may be at one {@link Width}, in whatever form a {@link RangeDomain} keeps them. Rules see
 * only their least and greatest, as the log does.
 *
 * <p>Whatever an {@link Interval} can say exactly must be one, in every domain. Constants and unknown numbers are then
 * the same for all kernels, and equal sets are equal objects.
 */
public sealed interface Range permits Interval, Arc {
    long umin();

    long umax();

    long smin();

    long smax();

    boolean contains(Range other);

    /** Tells whether no number is left, as on a dead branch. */
    boolean isEmpty();

    /** Tells whether the limits alone show that two ranges share no number. */
    default boolean isApartFrom(Range other) {
        return smin() > other.smax()
                || smax() < other.smin()
                || Unsigned.below(other.umax(), umin())
                || Unsigned.below(umax(), other.umin());
    }

    default boolean isPoint() {
        return smin() == smax() && umin() == umax();
    }

    default boolean isOnly(Width width, long value) {
        return isPoint() && umin() == width.unsigned(value) && smin() == width.signed(value);
    }
}
