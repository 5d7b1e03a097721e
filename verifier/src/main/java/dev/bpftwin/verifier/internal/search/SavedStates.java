package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_ARE_LOOPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DATA_FLOW_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FORCED_STATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LONG_HISTORY_SAVES_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ACROSS_FRAMES;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Saves states where paths meet, ends a path that a saved state covers, and drops states that seldom cover any. */
final class SavedStates {
    private static final int MAX_UNPRIVILEGED = 64;
    private static final int LONGEST_HISTORY = 40;

    private final Code code;
    private final Profile profile;

    private final Counters counters;
    private final Liveness liveness;
    private final Loops loops;
    private final Precision precision;
    private final StateCover cover;
    private final RoundCheck rounds;
    private final boolean privileged;
    private final boolean savesEverywhere;
    private final @Nullable Path[] buckets;
    private int instructionsAtLastSave;
    private int jumpsAtLastSave;

    enum Result {
        COVERED,
        SAVED,
        PASSED
    }

    SavedStates(
            Code code,
            Trace trace,
            Counters counters,
            Liveness liveness,
            Loops loops,
            Precision precision,
            StateCover cover) {
        this.code = code;

        this.counters = counters;
        this.liveness = liveness;
        this.loops = loops;
        this.precision = precision;
        this.cover = cover;
        profile = code.program().profile();
        rounds = new RoundCheck(code, trace, cover);
        privileged = profile.capable(Capability.BPF);
        savesEverywhere = privileged && code.program().hasFlag(ProgramLoad.TEST_STATE_FREQ);
        buckets = new Path[code.listing().size()];
    }

    void clear() {
        Arrays.fill(buckets, null);
    }

    /** The kernel's hash function shows in the log: its count of states for one instruction is that of the bucket. */
    private int bucket(State state, int index) {
        return Integer.remainderUnsigned(index ^ state.top().callSite, buckets.length);
    }

    /** Returns the state of the last round of a loop that is at {@code index}, before depth {@code below}. */
    @Nullable
    State lastRound(State state, int index, int below) {
        for (Path saved = buckets[bucket(state, index)]; saved != null; saved = saved.nextSaved) {
            if (saved.index == index
                    && saved.unfinished > 0
                    && saved.depth < below
                    && saved.state.hasSameCallSites(state)) {
                return saved.state;
            }
        }
        return null;
    }

    Result visit(Path path) {
        int bucket = bucket(path.state, path.index);
        boolean converges = code.flow().alwaysSavesState(path.index);
        boolean forced = savesEverywhere
                || converges
                || (path.history != null
                        && path.history.count() > LONGEST_HISTORY
                        && profile.has(LONG_HISTORY_SAVES_STATE));
        boolean save = forced || hasRunSinceLastSave(2, 8) == 2;
        boolean saveInLoop = (forced && profile.has(FORCED_STATES)) || hasRunSinceLastSave(20, 100) > 0;
        cleanFinished(bucket, path);

        int count = 0;
        boolean inLoop = false;
        Path previous = null;
        for (Path saved = buckets[bucket]; saved != null; saved = saved.nextSaved) {
            count++;
            if (saved.index == path.index) {
                boolean covered;
                if (saved.unfinished > 0) {
                    covered = rounds.converges(saved, path);
                    // Where a callback's loop is not in the flow graph, the kernel acts on what it found for the state
                    // before.
                    boolean unseenLoop = code.flow().callsBack(path.index) && !profile.has(CALLBACKS_ARE_LOOPS);
                    inLoop = unseenLoop ? (inLoop && profile.has(DATA_FLOW_LIVENESS)) : (inLoop || covered);
                    save &= saveInLoop;
                } else {
                    inLoop = loops.isUnsettled(saved);
                    covered = cover.covers(
                            saved, path.state, inLoop ? Strictness.WITHIN_RANGES : Strictness.WHAT_MATTERS);
                }
                if (covered) {
                    endAt(saved, path, inLoop);
                    return Result.COVERED;
                }
                saved.misses += save ? 1 : 0;
                int patience = converges && saved.unfinished > 0 ? 64 : 3;
                if (saved.misses > (saved.hits + 1) * patience) {
                    drop(bucket, previous, saved);
                    continue;
                }
            }
            previous = saved;
        }
        counters.mostStatesInOnePlace = Math.max(counters.mostStatesInOnePlace, count);
        if (!save || (!privileged && count > MAX_UNPRIVILEGED)) {
            return Result.PASSED;
        }
        save(bucket, path);
        return Result.SAVED;
    }

    /** Returns how many of the two thresholds have been reached. */
    private int hasRunSinceLastSave(int jumps, int instructions) {
        return (counters.jumps - jumpsAtLastSave >= jumps ? 1 : 0)
                + (counters.instructions - instructionsAtLastSave >= instructions ? 1 : 0);
    }

    private void cleanFinished(int bucket, Path path) {
        for (Path saved = buckets[bucket]; saved != null; saved = saved.nextSaved) {
            if (saved.unfinished == 0
                    && !loops.isUnsettled(saved)
                    && !saved.cleaned
                    && saved.index == path.index
                    && saved.state.hasSameCallSites(path.state)) {
                saved.cleaned = true;
                liveness.clean(saved);
            }
        }
    }

    private void endAt(Path saved, Path path, boolean inLoop) {
        saved.hits++;
        liveness.covered(saved.state, path.state);
        if (code.flow().isJoin(path.index)) {
            path.recordStep();
        }
        precision.inherit(saved.state, path);
        if (inLoop) {
            loops.closed(path, saved);
        }
    }

    private void drop(int bucket, @Nullable Path previous, Path saved) {
        if (previous == null) {
            buckets[bucket] = saved.nextSaved;
        } else {
            previous.nextSaved = saved.nextSaved;
        }
        saved.dropped = true;
        loops.dropped(saved);
    }

    private void save(int bucket, Path path) {
        counters.totalStates++;
        jumpsAtLastSave = counters.jumps;
        instructionsAtLastSave = counters.instructions;
        if (privileged && !profile.has(PRECISION_ACROSS_FRAMES)) {
            forgetPrecision(path.state);
        }
        Path saved = path.copy();
        saved.nextSaved = buckets[bucket];
        buckets[bucket] = saved;
        liveness.stateSaved(saved.state, path.state);
        loops.saved(saved);
        path.parent = saved;
        path.depth++;
        path.first = path.index;
        path.history = null;
    }

    /** Only the older tracing ever leaves a running number marked. */
    private static void forgetPrecision(State state) {
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            for (int place = 0; place < frame.places(); place++) {
                if (frame.valueAt(place) instanceof Scalar scalar && scalar.precise()) {
                    frame.replace(place, scalar.withPrecise(false));
                }
            }
        }
    }
}
