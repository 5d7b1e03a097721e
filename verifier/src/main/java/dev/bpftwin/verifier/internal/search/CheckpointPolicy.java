package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FORCED_STATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATORS_CONVERGE_EXACTLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LONG_HISTORY_SAVES_STATE;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.ControlFlow;
import dev.bpftwin.verifier.internal.profile.Profile;

/** When a checkpoint is worth its memory, and when it has stopped being so: the heuristics of {@code is_state_visited}. */
final class CheckpointPolicy {
    private static final int JUMPS_APART = 2;
    private static final int INSTRUCTIONS_APART = 8;
    private static final int JUMPS_APART_IN_LOOP = 20;
    private static final int INSTRUCTIONS_APART_IN_LOOP = 100;
    private static final int LONGEST_HISTORY = 40;
    private static final int MISSES_FOR_EACH_HIT = 3;
    private static final int MISSES_FOR_EACH_HIT_WHILE_CONVERGING = 64;

    /** The kernel's {@code BPF_COMPLEXITY_LIMIT_STATES}. */
    private static final int MAX_UNPRIVILEGED = 64;

    private final ControlFlow flow;
    private final Profile profile;
    private final Counters counters;
    private final boolean bpfCapable;
    private final boolean everywhere;
    private int instructionsAtLast;
    private int jumpsAtLast;

    CheckpointPolicy(Code code, Counters counters) {
        this.counters = counters;
        flow = code.flow();
        profile = code.program().profile();
        bpfCapable = profile.capable(Capability.BPF);
        everywhere = bpfCapable && code.program().hasFlag(ProgramLoad.TEST_STATE_FREQ);
    }

    /** Tells whether a path has come far enough since the last checkpoint; in a loop that takes longer. */
    boolean isDue(Path path, boolean inLoop) {
        int jumps = counters.jumps - jumpsAtLast;
        int instructions = counters.instructions - instructionsAtLast;
        boolean forced = isForced(path);
        if (!forced && (jumps < JUMPS_APART || instructions < INSTRUCTIONS_APART)) {
            return false;
        }
        return !inLoop
                || (forced && profile.has(FORCED_STATES))
                || jumps >= JUMPS_APART_IN_LOOP
                || instructions >= INSTRUCTIONS_APART_IN_LOOP;
    }

    private boolean isForced(Path path) {
        return everywhere
                || flow.forcesCheckpoint(path.index)
                || (path.history != null
                        && path.history.count() > LONGEST_HISTORY
                        && profile.has(LONG_HISTORY_SAVES_STATE));
    }

    boolean hasRoomBeside(int checkpoints) {
        return bpfCapable || checkpoints <= MAX_UNPRIVILEGED;
    }

    boolean missesTooOften(Path checkpoint) {
        boolean converging = checkpoint.branches > 0
                && flow.forcesCheckpoint(checkpoint.index)
                && profile.has(ITERATORS_CONVERGE_EXACTLY);
        return checkpoint.misses
                > (checkpoint.hits + 1) * (converging ? MISSES_FOR_EACH_HIT_WHILE_CONVERGING : MISSES_FOR_EACH_HIT);
    }

    void made() {
        jumpsAtLast = counters.jumps;
        instructionsAtLast = counters.instructions;
    }
}
