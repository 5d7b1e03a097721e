package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.code.ControlFlow;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.trace.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which slots, of its own frame and of its callers', one function reads and writes when reached by one chain of calls.
 * Predicts {@code update_instance} and {@code propagate_to_outer_instance}.
 */
final class LiveStack implements Frame.Notes {
    private final String name;
    private final Subprogram subprogram;
    private final FlowGraph graph;
    private final ControlFlow flow;
    private final Trace trace;
    private final @Nullable Masks[] frames;
    private final boolean[] executed;
    private boolean stale;
    private boolean lostWrites;

    /** Masks of one frame's slots, for each instruction of the function. */
    private static final class Masks {
        final long[] mayRead;
        final long[] alwaysWrites;
        final long[] liveBefore;
        final long[] writtenOnEveryWayOut;

        Masks(int size) {
            mayRead = new long[size];
            alwaysWrites = new long[size];
            liveBefore = new long[size];
            writtenOnEveryWayOut = new long[size];
        }
    }

    LiveStack(List<Integer> chain, Subprogram subprogram, FlowGraph graph, ControlFlow flow, Trace trace) {
        this.subprogram = subprogram;
        this.graph = graph;
        this.flow = flow;
        this.trace = trace;
        name = trace.verbose ? chain.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")")) : "";
        frames = new Masks[chain.size()];
        executed = new boolean[subprogram.end - subprogram.start];
    }

    private Masks masks(int depth) {
        Masks masks = frames[depth];
        if (masks == null) {
            masks = new Masks(executed.length);
            frames[depth] = masks;
        }
        return masks;
    }

    long liveBefore(int depth, int index) {
        Masks masks = frames[depth];
        return masks == null ? 0 : masks.liveBefore[index - subprogram.start];
    }

    void addReads(int depth, int index, long slots) {
        Masks masks = masks(depth);
        int at = index - subprogram.start;
        long reads = masks.mayRead[at] | slots;
        stale |= reads != masks.mayRead[at] && (reads & ~masks.liveBefore[at]) != 0;
        masks.mayRead[at] = reads;
    }

    /** Keeps, for each frame, the slots that the instruction wrote every time that it ran. */
    void addWrites(int index, long[] slots) {
        int at = index - subprogram.start;
        for (int depth = 0; depth < frames.length; depth++) {
            if (slots[depth] != 0 || frames[depth] != null) {
                long[] writes = masks(depth).alwaysWrites;
                long always = executed[at] ? slots[depth] & writes[at] : slots[depth];
                stale |= always != writes[at];
                lostWrites |= (writes[at] & ~always) != 0;
                writes[at] = always;
            }
        }
        executed[at] = true;
    }

    /** Brings the solution up to date, and tells whether it had to. */
    boolean solve() {
        if (!stale) {
            return false;
        }
        for (Masks masks : frames) {
            if (lostWrites && masks != null) {
                Arrays.fill(masks.writtenOnEveryWayOut, 0);
            }
        }
        int rounds = 0;
        boolean changed;
        do {
            rounds++;
            changed = false;
            for (int depth = 0; depth < frames.length; depth++) {
                Masks masks = frames[depth];
                changed |= masks != null && sweep(depth, masks);
            }
        } while (changed);
        if (trace.verbose) {
            trace.write(name + " live stack update done in " + rounds + " iterations\n");
        }
        stale = false;
        lostWrites = false;
        return true;
    }

    private boolean sweep(int depth, Masks masks) {
        boolean changed = false;
        for (int index : graph.postorder(subprogram)) {
            int next = graph.next(index);
            int branch = graph.branch(index);
            if (next == FlowGraph.NONE && branch == FlowGraph.NONE) {
                continue;
            }
            int one = (next == FlowGraph.NONE ? branch : next) - subprogram.start;
            int other = (branch == FlowGraph.NONE ? next : branch) - subprogram.start;
            int at = index - subprogram.start;
            long live =
                    ((masks.liveBefore[one] | masks.liveBefore[other]) & ~masks.alwaysWrites[at]) | masks.mayRead[at];
            long written =
                    (masks.writtenOnEveryWayOut[one] & masks.writtenOnEveryWayOut[other]) | masks.alwaysWrites[at];
            if (live != masks.liveBefore[at] || written != masks.writtenOnEveryWayOut[at]) {
                if (trace.verbose
                        && (at == 0 || (masks.mayRead[at] | masks.alwaysWrites[at]) != 0 || flow.isPrunePoint(index))) {
                    logChange("live", depth, index, masks.liveBefore[at], live);
                    logChange("written", depth, index, masks.writtenOnEveryWayOut[at], written);
                }
                masks.liveBefore[at] = live;
                masks.writtenOnEveryWayOut[at] = written;
                changed = true;
            }
        }
        return changed;
    }

    private void logChange(String what, int depth, int index, long before, long after) {
        if (before != after) {
            String gained = (after & ~before) == 0 ? "" : "+" + what + " " + Trace.slotList(after & ~before) + " ";
            String lost = (before & ~after) == 0 ? "" : "-" + what + " " + Trace.slotList(before & ~after);
            trace.write(name + " frame " + depth + " insn " + index + " " + gained + lost + "\n");
        }
    }

    /** Makes the call of this function read and write what the function does to the outer frames. */
    void summariseInto(LiveStack caller, int callSite) {
        long[] writes = new long[frames.length];
        for (int depth = 0; depth < frames.length - 1; depth++) {
            Masks masks = frames[depth];
            if (masks != null) {
                writes[depth] = masks.writtenOnEveryWayOut[0];
                caller.addReads(depth, callSite, masks.liveBefore[0]);
            }
        }
        caller.addWrites(callSite, writes);
    }
}
