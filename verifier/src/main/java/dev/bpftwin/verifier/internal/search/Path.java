package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a path from one checkpoint on: the one being walked, one that waits, or a checkpoint itself. It is the
 * half of {@code struct bpf_verifier_state} that only the search needs.
 */
final class Path {
    final State state;

    @Nullable
    Path parent;

    int depth;

    /** The stretch starts at {@code first}, has run {@code previous}, and is about to run {@code index}. */
    int first;

    int previous;
    int index;

    @Nullable
    HistoryEntry history;

    /** How many paths that lead on from here are unfinished. */
    int branches = 1;

    /** While it waits: how long the log was when it branched off. */
    long logPosition;

    /** Of a checkpoint: the next in its bucket. */
    @Nullable
    Path older;

    int hits;
    int misses;
    boolean cleaned;
    boolean dropped;

    /** Of a pruned path: what {@link Liveness#propagate} last returned for it. */
    int inheritedReads;

    /** What {@link Loops} knows of it. */
    @Nullable
    Object loop;

    Path(State state, int first, int previous, int index) {
        this.state = state;
        this.first = first;
        this.previous = previous;
        this.index = index;
    }

    Path copy() {
        Path copy = new Path(state.copy(), first, previous, index);
        copy.parent = parent;
        copy.depth = depth;
        copy.history = history;
        return copy;
    }

    /** Returns a copy that becomes this path's parent, and starts a new stretch. */
    Path checkpoint() {
        Path saved = copy();
        parent = saved;
        depth++;
        first = index;
        history = null;
        return saved;
    }

    void pushHistory() {
        history = HistoryEntry.after(history, index, previous);
    }
}
