package dev.bpftwin.verifier.internal.search;

import org.jspecify.annotations.Nullable;

/** Walks back through the instructions of one stretch of a path. */
final class Retrace {
    private final int first;
    private @Nullable Step history;
    private int index;

    Retrace(Path stretch, int from) {
        first = stretch.first;
        history = stretch.history;
        index = from;
    }

    int index() {
        return index;
    }

    /** What was recorded of the current instruction, if anything. */
    @Nullable
    Step step() {
        return history != null && history.index() == index ? history : null;
    }

    /** Moves one instruction back, unless the stretch starts here; in a loop it may pass its start many times. */
    boolean back() {
        Step step = step();
        if (index == first && (history == null || (step != null && step.count() == 1))) {
            return false;
        }
        index = step == null ? index - 1 : step.previous();
        history = step == null ? history : step.before();
        return true;
    }
}
