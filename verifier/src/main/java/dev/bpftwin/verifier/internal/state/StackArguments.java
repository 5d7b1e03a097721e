package dev.bpftwin.verifier.internal.state;

import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The arguments after the fifth that a function has stored for its next call. They stay in its own frame, from where the
 * callee loads them. Each is a place, numbered from {@link #FIRST}.
 *
 * @param loadable whether the function may still load its own, whose registers a store or a call reuses
 */
public record StackArguments(List<Value> values, boolean loadable) {
    /** The first place after the registers and all slots. */
    public static final int FIRST = Frame.FIRST_SLOT + Limits.MAX_STACK_BYTES / Slot.BYTES;

    static final StackArguments NONE = new StackArguments(List.of(), true);

    /** One past the place of the last that was ever stored. */
    public int end() {
        return FIRST + values.size();
    }

    public Value at(int place) {
        return place < end() ? values.get(place - FIRST) : NotInit.NOT_INIT;
    }

    public StackArguments with(int place, Value value) {
        List<Value> changed = new ArrayList<>(values);
        changed.addAll(Collections.nCopies(Math.max(0, place + 1 - end()), NotInit.NOT_INIT));
        changed.set(place - FIRST, value);
        return new StackArguments(changed, loadable);
    }

    public StackArguments closed() {
        return new StackArguments(values, false);
    }

    /** What is left of them after a call. */
    StackArguments spent() {
        return values.isEmpty()
                ? this
                : new StackArguments(Collections.nCopies(values.size(), NotInit.NOT_INIT), loadable);
    }
}
