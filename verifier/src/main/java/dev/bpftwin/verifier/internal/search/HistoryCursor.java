package dev.bpftwin.verifier.internal.search;

import org.jspecify.annotations.Nullable;

/** Walks back through the instructions of one stretch of a path. */
final class HistoryCursor {
    private final int first;
    private @Nullable HistoryEntry history;
    private int index;

    HistoryCursor(Path stretch, int from) {
        first = stretch.first;
        history = stretch.history;
        index = from;
    }

    int index() {
        return index;
    }

    /** What was recorded of the current instruction, if anything. */
    @Nullable
    HistoryEntry entry() {
        return history != null && history.index() == index ? history : null;
    }

    /** Moves one instruction back, unless the stretch starts here; in a loop it may pass its start many times. */
    boolean back() {
        HistoryEntry step = entry();
        if (index == first && (history == null || (step != null && step.count() == 1))) {
            return false;
        }
        index = step == null ? index - 1 : step.previous();
        history = step == null ? history : step.before();
        return true;
    }
}
