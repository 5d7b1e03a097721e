package dev.bpftwin.verifier.internal.search;

/**
 * Knows which finished states lie in a loop that has not converged: their marks are incomplete, since the path that
 * closed the loop was cut short. Such states cannot be freed either, so the count of states in memory is kept here.
 */
interface Loops {
    boolean hasIncompleteMarks(Path saved);

    /** Tells whether a finished state may forget what was not read after it. */
    default boolean mayClean(Path saved) {
        return !hasIncompleteMarks(saved);
    }

    /** A waiting path goes on, because another has ended. */
    default void resumed(Path path, Path ended) {}

    void saved(Path saved);

    /** {@code current} ends at {@code saved}, which is in a loop with it. */
    void backEdge(Path current, Path saved);

    /** No path that leads on from here is unfinished any more. */
    void finished(Path path);

    /** A checkpoint is no longer compared with. */
    void dropped(Path saved);
}
