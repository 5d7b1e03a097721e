package dev.bpftwin.verifier.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * The past of a path, read backwards: the instructions that it ran, and the checkpoints between them. Predicts
 * {@code get_prev_insn_idx}.
 */
final class Trail {
    enum Stop {
        INSTRUCTION,
        CHECKPOINT,
        /** The start of the function under check, where that has a checkpoint. */
        ENTRY,
        /** The start of a path that has no checkpoint there. */
        ORIGIN
    }

    private final boolean followsLoops;
    private Path stretch;
    private @Nullable HistoryEntry history;
    private int index;
    private int following = -1;
    private boolean atCheckpoint;

    /**
     * Starts at the instruction that the path is about to run.
     *
     * @param followsLoops false to end a stretch where it last passed its first instruction, and miss its earlier rounds
     */
    Trail(Path path, boolean followsLoops) {
        this.followsLoops = followsLoops;
        stretch = path;
        history = path.history;
        index = path.index;
    }

    /** Goes back by one stop. */
    Stop back() {
        if (atCheckpoint) {
            atCheckpoint = false;
            return index < 0 ? Stop.ENTRY : Stop.INSTRUCTION;
        }
        following = index;
        HistoryEntry entry = entry();
        // In a loop a stretch may pass its first instruction many times, and starts there only once its history is
        // spent.
        boolean spent = !followsLoops || history == null || (entry != null && entry.before() == null);
        if (index != stretch.first || !spent) {
            index = entry == null ? index - 1 : entry.previous();
            history = entry == null ? history : entry.before();
            return Stop.INSTRUCTION;
        }
        if (stretch.parent == null) {
            return Stop.ORIGIN;
        }
        stretch = stretch.parent;
        history = stretch.history;
        index = stretch.previous;
        atCheckpoint = true;
        return Stop.CHECKPOINT;
    }

    /** Returns the lowest index from which the path ran straight to this stop, and recorded nothing on the way. */
    int startOfStraightRun() {
        if (atCheckpoint) {
            return index;
        }
        int start = stretch.first <= index ? stretch.first : 0;
        return history != null && history.index() <= index ? Math.max(start, history.index() + 1) : start;
    }

    /** Leaves out the stops back to an index within the straight run. */
    void skipTo(int earlier) {
        index = earlier;
    }

    /** The last checkpoint that was passed, or before any the path itself. */
    Path stretch() {
        return stretch;
    }

    /** The instruction at this stop; at a checkpoint, the one that ran last before it. */
    int index() {
        return index;
    }

    /** The instruction that ran next, or -1. */
    int following() {
        return following;
    }

    /** Tells whether the path went on with the next instruction, and not in another function or at a jump's target. */
    boolean fellThrough() {
        return following == index + 1;
    }

    /** What the path recorded of this instruction, if anything. */
    @Nullable
    HistoryEntry entry() {
        return history != null && history.index() == index ? history : null;
    }
}
