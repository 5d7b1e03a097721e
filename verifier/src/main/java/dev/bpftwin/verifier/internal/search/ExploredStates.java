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

/** Saves states where paths meet, prunes a path that is equivalent to one, and drops those that seldom prune. */
final class ExploredStates {
    private static final int MAX_UNPRIVILEGED = 64;
    private static final int LONGEST_HISTORY = 40;

    private final Code code;
    private final Profile profile;

    private final Counters counters;
    private final Liveness liveness;
    private final Loops loops;
    private final Precision precision;
    private final StateEquivalence equivalence;
    private final LoopCheck rounds;
    private final boolean bpfCapable;
    private final boolean savesEverywhere;
    private final @Nullable Path[] buckets;
    private int instructionsAtLastSave;
    private int jumpsAtLastSave;

    enum Result {
        PRUNED,
        SAVED,
        PASSED
    }

    ExploredStates(
            Code code,
            Trace trace,
            Counters counters,
            Liveness liveness,
            Loops loops,
            Precision precision,
            StateEquivalence equivalence) {
        this.code = code;

        this.counters = counters;
        this.liveness = liveness;
        this.loops = loops;
        this.precision = precision;
        this.equivalence = equivalence;
        profile = code.program().profile();
        rounds = new LoopCheck(code, trace, equivalence);
        bpfCapable = profile.capable(Capability.BPF);
        savesEverywhere = bpfCapable && code.program().hasFlag(ProgramLoad.TEST_STATE_FREQ);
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
                    && saved.branches > 0
                    && saved.depth < below
                    && saved.state.hasSameCallSites(state)) {
                return saved.state;
            }
        }
        return null;
    }

    Result visit(Path path) {
        int bucket = bucket(path.state, path.index);
        boolean converges = code.flow().forcesCheckpoint(path.index);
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
                boolean equal;
                if (saved.branches > 0) {
                    equal = rounds.converges(saved, path);
                    // Where a callback's loop is not in the flow graph, the kernel acts on what it found for the state
                    // before.
                    boolean unseenLoop = code.flow().callsCallback(path.index) && !profile.has(CALLBACKS_ARE_LOOPS);
                    inLoop = unseenLoop ? (inLoop && profile.has(DATA_FLOW_LIVENESS)) : (inLoop || equal);
                    save &= saveInLoop;
                } else {
                    inLoop = loops.hasIncompleteMarks(saved);
                    equal = equivalence.statesEqual(
                            saved, path.state, inLoop ? Exactness.RANGE_WITHIN : Exactness.NOT_EXACT);
                }
                if (equal) {
                    prune(saved, path, inLoop);
                    return Result.PRUNED;
                }
                saved.misses += save ? 1 : 0;
                int patience = converges && saved.branches > 0 ? 64 : 3;
                if (saved.misses > (saved.hits + 1) * patience) {
                    drop(bucket, previous, saved);
                    continue;
                }
            }
            previous = saved;
        }
        counters.maxStatesPerInstruction = Math.max(counters.maxStatesPerInstruction, count);
        if (!save || (!bpfCapable && count > MAX_UNPRIVILEGED)) {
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
            if (saved.branches == 0
                    && !loops.hasIncompleteMarks(saved)
                    && !saved.cleaned
                    && saved.index == path.index
                    && saved.state.hasSameCallSites(path.state)) {
                saved.cleaned = true;
                liveness.clean(saved);
            }
        }
    }

    private void prune(Path saved, Path path, boolean inLoop) {
        saved.hits++;
        liveness.propagate(saved.state, path.state);
        if (code.flow().isJumpPoint(path.index)) {
            path.pushHistory();
        }
        precision.propagate(saved.state, path);
        if (inLoop) {
            loops.backEdge(path, saved);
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
        if (bpfCapable && !profile.has(PRECISION_ACROSS_FRAMES)) {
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
