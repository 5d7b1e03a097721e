package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.Scalar;
import java.util.HashMap;
import java.util.Map;

/**
 * A link that ties a number to nothing would only keep states from matching. Predicts {@code clear_singular_ids}.
 */
final class LoneLinks {
    private LoneLinks() {}

    /** Unlinks each number that is the last of its copies. */
    static void cut(State state) {
        Map<Integer, Integer> lonePlaces = new HashMap<>();
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            for (int place = 0; place != Places.NONE; place = frame.placeAfter(place)) {
                if (frame.valueAt(place) instanceof Scalar number
                        && number.link().exists()) {
                    lonePlaces.merge(number.link().id(), Places.pack(depth, place), (one, other) -> Places.NONE);
                }
            }
        }
        for (int packed : lonePlaces.values()) {
            if (packed != Places.NONE) {
                Frame frame = state.frame(Places.depth(packed));
                int place = Places.place(packed);
                frame.replace(place, ((Scalar) frame.valueAt(place)).with(Link.NONE));
            }
        }
    }
}
