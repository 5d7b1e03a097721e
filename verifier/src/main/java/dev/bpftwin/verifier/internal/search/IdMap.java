package dev.bpftwin.verifier.internal.search;

import java.util.Arrays;

/**
 * Pairs the ids of a checkpoint with those of the running state. Ids are names: only who shares one matters.
 * Predicts {@code check_ids}.
 */
final class IdMap {
    private final boolean matchesOneToOne;
    private int[] pairs = new int[32];
    private int size;
    private int unused;

    IdMap(boolean matchesOneToOne) {
        this.matchesOneToOne = matchesOneToOne;
    }

    void reset() {
        size = 0;
        unused = Integer.MAX_VALUE;
    }

    /** Returns an id that nothing else has. */
    int fresh() {
        return unused--;
    }

    /** Tells whether two ids correspond, pairing them if both are new. No id corresponds only to no id. */
    boolean match(int saved, int running) {
        return (saved == 0 || running == 0) ? saved == running : pair(saved, running, matchesOneToOne);
    }

    /** The oldest rule, by which no saved id stands for any running id, and several may stand for one. */
    boolean map(int saved, int running) {
        return saved == 0 || pair(saved, running, false);
    }

    private boolean pair(int saved, int running, boolean oneToOne) {
        for (int i = 0; i < size; i += 2) {
            if (pairs[i] == saved || (oneToOne && pairs[i + 1] == running)) {
                return pairs[i] == saved && pairs[i + 1] == running;
            }
        }
        if (size == pairs.length) {
            pairs = Arrays.copyOf(pairs, size * 2);
        }
        pairs[size++] = saved;
        pairs[size++] = running;
        return true;
    }
}
