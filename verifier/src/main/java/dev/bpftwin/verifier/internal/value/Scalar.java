package dev.bpftwin.verifier.internal.value;

/**
 * A number. It stands for the kernel's {@code SCALAR_VALUE}.
 *
 * @param precise whether a verdict hangs on its bounds, so that they count when states are compared
 * @param wasPointerTo what it pointed to until a check found it null: the kernel tells such zeros apart
 */
public record Scalar(Bounds bounds, Link link, boolean precise, Target wasPointerTo) implements Value {
    public static Scalar of(Bounds bounds, boolean precise) {
        return new Scalar(bounds, Link.NONE, precise, Target.NONE);
    }

    @Override
    public boolean isNull() {
        return bounds.isZero();
    }

    public Scalar with(Bounds other) {
        return new Scalar(other, link, precise, wasPointerTo);
    }

    public Scalar with(Link other) {
        return new Scalar(bounds, other, precise, wasPointerTo);
    }

    public Scalar withPrecise(boolean other) {
        return new Scalar(bounds, link, other, wasPointerTo);
    }
}
