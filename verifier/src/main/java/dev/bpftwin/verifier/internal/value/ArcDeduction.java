package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.value.Width.W32;
import static dev.bpftwin.verifier.internal.value.Width.W64;

/**
 * Makes the known bits and the two {@link Arc}s of a {@link Bounds} agree, as far as the kernel does. Predicts
 * {@code reg_bounds_sync} and {@code zext_32_to_64}.
 */
final class ArcDeduction {
    private static final int ROUNDS = 2;

    private ArcDeduction() {}

    static Bounds sync(Bounds draft) {
        if (draft.isEmpty() || draft.isExact()) {
            return draft;
        }
        Bounds fitted = fit(draft);
        Arc wide = fitted.arc(W64);
        Arc low = fitted.arc(W32);
        for (int round = 0; round < ROUNDS; round++) {
            low = low.meet(wide.lowerHalves());
            wide = wide.withLowerHalvesIn(low);
        }
        Tnum bits = fitted.tnum().intersect(Tnum.range(wide.umin(), wide.umax()));
        return fit(bits.with(W32, bits.intersect(Tnum.range(low.umin(), low.umax()))), wide, low);
    }

    /** Narrows the arcs to what the known bits allow. */
    static Bounds fit(Bounds bounds) {
        return fit(bounds.tnum(), bounds.arc(W64), bounds.arc(W32));
    }

    private static Bounds fit(Tnum bits, Arc wide, Arc low) {
        return Bounds.of(bits, wide.meet(Arc.of(W64, bits)), low.meet(Arc.of(W32, bits)))
                .soleValue();
    }

    static Bounds lowerHalf(Bounds bounds) {
        Range low = bounds.low();
        return sync(new Bounds(
                bounds.tnum().at(W32), Arc.between(W64, low.umin(), low.umax()).stored(), low));
    }
}
