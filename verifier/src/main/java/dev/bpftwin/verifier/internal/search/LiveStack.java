package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.code.BackwardFlow;
import dev.bpftwin.verifier.internal.code.ControlFlow;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.trace.Trace;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which slots, of its own frame and of its callers', one function reads and writes when reached by one chain of calls.
 * Predicts {@code update_instance} and {@code propagate_to_outer_instance}.
 */
final class LiveStack implements Frame.Notes {
    /**
     * The kernel holds a later run of an instruction against 32 bits of what it wrote before. A deeper slot that the
     * first run wrote therefore goes on counting as written.
     */
    private static final long RECHECKED_SLOTS = 0xffff_ffffL;

    private final String name;
    private final Subprogram subprogram;
    private final FlowGraph graph;
    private final ControlFlow flow;
    private final Trace trace;
    private final @Nullable Problems[] frames;
    private final boolean[] executed;
    private final int[] order;
    private boolean stale;

    /**
     * The two questions about one frame's slots. In both, an instruction kills the slots that it wrote each time it ran.
     *
     * @param live those that may be read before they are written
     * @param intact those that may reach the subprogram's end unwritten, which is what its caller needs to know
     */
    private record Problems(BackwardFlow live, BackwardFlow intact) {}

    LiveStack(List<Integer> chain, Subprogram subprogram, FlowGraph graph, ControlFlow flow, Trace trace) {
        this.subprogram = subprogram;
        this.graph = graph;
        this.flow = flow;
        this.trace = trace;
        name = trace.verbose ? chain.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")")) : "";
        frames = new Problems[chain.size()];
        executed = new boolean[subprogram.end - subprogram.start];
        order = graph.innerPostorder(subprogram);
    }

    private Problems problems(int depth) {
        Problems problems = frames[depth];
        if (problems == null) {
            problems = new Problems(new BackwardFlow(graph, subprogram), new BackwardFlow(graph, subprogram));
            problems.intact.fill();
            frames[depth] = problems;
        }
        return problems;
    }

    long liveBefore(int depth, int index) {
        Problems problems = frames[depth];
        return problems == null ? 0 : problems.live.before(index);
    }

    void addReads(int depth, int index, long slots) {
        BackwardFlow live = problems(depth).live;
        if ((slots & ~live.generated(index)) != 0) {
            live.generate(index, slots);
            stale |= (live.generated(index) & ~live.before(index)) != 0;
        }
    }

    /** Takes in what one run of an instruction wrote, in each frame. */
    void addWrites(int index, long[] slots) {
        boolean first = !executed[index - subprogram.start];
        executed[index - subprogram.start] = true;
        for (int depth = 0; depth < frames.length; depth++) {
            Problems problems = frames[depth];
            long killed = problems == null ? 0 : problems.live.killed(index) & RECHECKED_SLOTS;
            if (first ? slots[depth] != 0 : (killed & ~slots[depth]) != 0) {
                kill(problems(depth), index, first ? slots[depth] : killed & slots[depth]);
                if (!first) {
                    forgetWrites();
                }
            }
        }
    }

    private void kill(Problems problems, int index, long slots) {
        problems.live.setKilled(index, slots);
        problems.intact.setKilled(index, slots);
        stale = true;
    }

    /** Solving only ever shrinks the intact slots, so after a write turned out uncertain it must start again. */
    private void forgetWrites() {
        for (Problems problems : frames) {
            if (problems != null) {
                problems.intact.fill();
            }
        }
    }

    /** Brings the solution up to date, and tells whether it had to. */
    boolean solve() {
        if (!stale) {
            return false;
        }
        stale = false;
        if (trace.verbose) {
            solveInRounds();
            return true;
        }
        for (int depth = 0; depth < frames.length; depth++) {
            Problems problems = frames[depth];
            if (problems != null) {
                problems.live.solve(order);
                // Only a caller asks what was written, and only of its own frames.
                if (depth < frames.length - 1) {
                    problems.intact.solve(order);
                }
            }
        }
        return true;
    }

    /** The level-2 log shows each change, in rounds over all problems, and counts the rounds. */
    private void solveInRounds() {
        int rounds = 1;
        while (sweep()) {
            rounds++;
        }
        trace.write(name + " live stack update done in " + rounds + " iterations\n");
    }

    private boolean sweep() {
        long changed = 0;
        for (int depth = 0; depth < frames.length; depth++) {
            Problems problems = frames[depth];
            if (problems != null) {
                for (int index : order) {
                    changed |= update(problems, depth, index);
                }
            }
        }
        return changed != 0;
    }

    private long update(Problems problems, int depth, int index) {
        BackwardFlow live = problems.live;
        long ofLive = live.update(index);
        long ofIntact = problems.intact.update(index);
        if (index == subprogram.start
                || flow.isPrunePoint(index)
                || (live.generated(index) | live.killed(index)) != 0) {
            logChange("live", depth, index, ofLive, live.before(index));
            logChange("written", depth, index, ofIntact, ~problems.intact.before(index));
        }
        return ofLive | ofIntact;
    }

    private void logChange(String what, int depth, int index, long changed, long now) {
        if (changed != 0) {
            String gained = (changed & now) == 0 ? "" : "+" + what + " " + Trace.slotList(changed & now) + " ";
            String lost = (changed & ~now) == 0 ? "" : "-" + what + " " + Trace.slotList(changed & ~now);
            trace.write(name + " frame " + depth + " insn " + index + " " + gained + lost + "\n");
        }
    }

    /** Makes the call of this subprogram read and write what the subprogram does to the outer frames. */
    void summariseInto(LiveStack caller, int callSite) {
        long[] writes = new long[frames.length];
        for (int depth = 0; depth < frames.length - 1; depth++) {
            Problems problems = frames[depth];
            if (problems != null) {
                writes[depth] = ~problems.intact.before(subprogram.start);
                caller.addReads(depth, callSite, problems.live.before(subprogram.start));
            }
        }
        caller.addWrites(callSite, writes);
    }
}
