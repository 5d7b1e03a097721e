package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_ARE_LOOPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LONE_LINKS_ARE_CUT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_ARE_COMPONENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ACROSS_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZERO_FILLS_ARE_IMPRECISE;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints: states that were saved at prune points, against which each later path is held. Predicts
 * {@code is_state_visited}, in three steps: look for a match, charge a miss to the checkpoints that were passed over, and
 * then prune the path or perhaps save its state.
 */
final class ExploredStates {
    private final Code code;
    private final Profile profile;
    private final Counters counters;
    private final Liveness liveness;
    private final Loops loops;
    private final Precision precision;
    private final StateEquivalence equivalence;
    private final LoopCheck rounds;
    private final CheckpointPolicy policy;
    private final boolean cutsLoneLinks;

    /** For each hash the newest checkpoint, from which {@link Path#older} leads to the others. */
    private final @Nullable Path[] buckets;

    enum Result {
        PRUNED,
        SAVED,
        PASSED
    }

    private enum Finding {
        /** All paths from the checkpoint were safe. */
        SAFE,
        /** The same, as far as is known before the loop that they are both in has converged. */
        SAFE_IN_LOOP,
        /** The path has come round to its own ancestor, unchanged. */
        STUCK
    }

    private record Match(Path saved, Finding finding) {}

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
        policy = new CheckpointPolicy(code, counters);
        cutsLoneLinks = profile.has(LONE_LINKS_ARE_CUT);
        buckets = new Path[code.listing().size()];
    }

    void clear() {
        Arrays.fill(buckets, null);
    }

    /** The kernel's hash function shows in the log: its count of states for one instruction is that of the bucket. */
    private int bucketOf(State state, int index) {
        return Integer.remainderUnsigned(index ^ state.top().callSite, buckets.length);
    }

    /** Returns the state of the last round of a loop that is at {@code index}, before depth {@code below}. */
    @Nullable
    State lastRound(State state, int index, int below) {
        for (Path saved = buckets[bucketOf(state, index)]; saved != null; saved = saved.older) {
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
        liveness.reachedPrunePoint(path.state, path.index);
        int bucket = bucketOf(path.state, path.index);
        int crowd = cleanFinished(bucket, path);
        Match match = search(bucket, path);
        boolean due = policy.isDue(path, false) && chargeMisses(bucket, match == null ? null : match.saved(), path);
        if (match != null) {
            Path saved = match.saved();
            if (match.finding() == Finding.STUCK) {
                throw rounds.infiniteLoop(saved, path);
            }
            prune(saved, path, match.finding() == Finding.SAFE_IN_LOOP);
            return Result.PRUNED;
        }
        counters.maxStatesPerInstruction = Math.max(counters.maxStatesPerInstruction, crowd);
        if (!due || !policy.hasRoomBeside(crowd)) {
            return Result.PASSED;
        }
        Path saved = save(path);
        saved.older = buckets[bucket];
        buckets[bucket] = saved;
        return Result.SAVED;
    }

    /** Returns how many checkpoints the bucket has. */
    private int cleanFinished(int bucket, Path path) {
        int count = 0;
        for (Path saved = buckets[bucket]; saved != null; saved = saved.older) {
            count++;
            if (saved.branches == 0
                    && !saved.cleaned
                    && loops.mayClean(saved)
                    && saved.index == path.index
                    && saved.state.hasSameCallSites(path.state)) {
                saved.cleaned = true;
                liveness.clean(saved);
            }
        }
        return count;
    }

    private @Nullable Match search(int bucket, Path path) {
        boolean incomplete = false;
        for (Path saved = buckets[bucket]; saved != null; saved = saved.older) {
            if (saved.index != path.index) {
                continue;
            }
            if (saved.branches == 0) {
                incomplete = loops.hasIncompleteMarks(saved);
                if (equivalence.statesEqual(
                        saved, path.state, incomplete ? Exactness.inLoop(profile) : Exactness.NOT_EXACT)) {
                    return new Match(saved, incomplete ? Finding.SAFE_IN_LOOP : Finding.SAFE);
                }
            } else if (rounds.converges(saved, path)) {
                // Where a callback's loop is not in the flow graph, the kernel acts on what it found for the checkpoint
                // before.
                boolean unseen = code.flow().callsCallback(path.index) && !profile.has(CALLBACKS_ARE_LOOPS);
                boolean inLoop = !unseen || (incomplete && profile.has(LOOPS_ARE_COMPONENTS));
                return new Match(saved, inLoop ? Finding.SAFE_IN_LOOP : Finding.SAFE);
            } else if (rounds.isStuck(saved, path)) {
                return new Match(saved, Finding.STUCK);
            }
        }
        return null;
    }

    /**
     * A checkpoint has missed only where a new one is due, and is dropped once it misses too often. From the first that
     * is an ancestor on, the path counts as in a loop. Returns whether a new one is still due after all of them.
     */
    @SuppressWarnings("ReferenceEquality") // A checkpoint is equal to itself alone.
    private boolean chargeMisses(int bucket, @Nullable Path matched, Path path) {
        boolean due = true;
        boolean dueInLoop = policy.isDue(path, true);
        Path newer = null;
        for (Path saved = buckets[bucket]; saved != null && saved != matched; saved = saved.older) {
            boolean rival = saved.index == path.index;
            due &= !rival || saved.branches == 0 || dueInLoop;
            saved.misses += rival && due ? 1 : 0;
            if (rival && policy.missesTooOften(saved)) {
                drop(bucket, newer, saved);
            } else {
                newer = saved;
            }
        }
        return due;
    }

    private void drop(int bucket, @Nullable Path newer, Path saved) {
        if (newer == null) {
            buckets[bucket] = saved.older;
        } else {
            newer.older = saved.older;
        }
        saved.dropped = true;
        loops.dropped(saved);
    }

    private void prune(Path saved, Path path, boolean inLoop) {
        saved.hits++;
        path.inheritedReads = liveness.propagate(saved.state, path.state);
        if (code.flow().isJumpPoint(path.index)) {
            path.pushHistory();
        }
        precision.propagate(saved.state, path);
        if (inLoop) {
            loops.backEdge(path, saved);
        }
    }

    private Path save(Path path) {
        counters.totalStates++;
        policy.made();
        if (!(profile.has(PRECISION_ACROSS_FRAMES) && profile.has(ZERO_FILLS_ARE_IMPRECISE))
                && profile.has(PRECISION_ONLY_IN_CHECKPOINTS)
                && profile.capable(Capability.BPF)) {
            forgetPrecision(path.state);
        }
        if (cutsLoneLinks) {
            LoneLinks.cut(path.state);
        }
        Path saved = path.checkpoint();
        liveness.stateSaved(saved.state, path.state);
        loops.saved(saved);
        return saved;
    }

    /** Only {@link FramePrecision}, or a zero that is precise from the start, leaves a running number marked. */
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
