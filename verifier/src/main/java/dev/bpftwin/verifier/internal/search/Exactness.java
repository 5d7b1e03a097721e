package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATORS_CONVERGE_EXACTLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_CONVERGE_WITHIN_RANGES;

import dev.bpftwin.verifier.internal.profile.Profile;

/** How closely a checkpoint must match. It stands for the kernel's {@code enum exact_level}. */
enum Exactness {
    /** Only in what was found to matter. */
    NOT_EXACT,
    /** Each number must lie within the saved one, since what matters is not known yet. */
    RANGE_WITHIN,
    EXACT;

    /** How a state must match one in a loop that has not converged. */
    static Exactness inLoop(Profile profile) {
        if (profile.has(LOOPS_CONVERGE_WITHIN_RANGES)) {
            return RANGE_WITHIN;
        }
        return profile.has(ITERATORS_CONVERGE_EXACTLY) ? EXACT : NOT_EXACT;
    }

    /** How a state must match its ancestor for the loop to count as infinite. */
    static Exactness ofStuckLoop(Profile profile) {
        return profile.has(LOOPS_CONVERGE_WITHIN_RANGES) ? EXACT : NOT_EXACT;
    }
}
