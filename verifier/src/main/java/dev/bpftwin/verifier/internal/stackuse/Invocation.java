package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.verifier.internal.code.BackwardFlow;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Subprogram;
import org.jspecify.annotations.Nullable;

/**
 * What a function reads and writes of its own frame and its callers', when one instruction calls it at one depth. It
 * stands for the kernel's {@code struct func_instance}.
 */
final class Invocation {
    final Subprogram subprogram;

    /** At depth 0, where nothing calls it, the function's start. */
    final int callSite;

    final int depth;

    private final FlowGraph graph;
    private final @Nullable Flows[] frames;

    private record Flows(BackwardFlow upper, BackwardFlow lower) {}

    Invocation(FlowGraph graph, Subprogram subprogram, int callSite, int depth) {
        this.graph = graph;
        this.subprogram = subprogram;
        this.callSite = callSite;
        this.depth = depth;
        frames = new Flows[depth + 1];
    }

    private Flows flows(int frame) {
        Flows flows = frames[frame];
        if (flows == null) {
            flows = new Flows(new BackwardFlow(graph, subprogram), new BackwardFlow(graph, subprogram));
            frames[frame] = flows;
        }
        return flows;
    }

    /** Notes that an instruction reaches some bytes through an address. */
    void access(int index, Address address, Extent extent) {
        if (extent.bytes() == 0) {
            return;
        }
        if (address.vague() || (address.offsets().isEmpty() && !extent.onlyWritten())) {
            for (int rest = address.frames(); rest != 0; rest &= rest - 1) {
                addReads(Integer.numberOfTrailingZeros(rest), index, Halves.ALL);
            }
        }
        for (int offset : address.offsets()) {
            if (!extent.onlyWritten()) {
                addReads(address.depth(), index, Halves.touchedBy(offset, offset + extent.bytes()));
            } else if (address.offsets().size() == 1) {
                Halves covered = Halves.coveredBy(offset, offset + extent.bytes());
                setWrites(address.depth(), index, writes(address.depth(), index).union(covered));
            }
        }
    }

    void addReads(int frame, int index, Halves halves) {
        if (!halves.equals(Halves.NONE)) {
            flows(frame).upper.generate(index, halves.upper());
            flows(frame).lower.generate(index, halves.lower());
        }
    }

    private void setWrites(int frame, int index, Halves halves) {
        flows(frame).upper.setKilled(index, halves.upper());
        flows(frame).lower.setKilled(index, halves.lower());
    }

    /** What an instruction may read. */
    Halves reads(int frame, int index) {
        Flows flows = frames[frame];
        return flows == null ? Halves.NONE : new Halves(flows.upper.generated(index), flows.lower.generated(index));
    }

    /** What it is sure to write. */
    Halves writes(int frame, int index) {
        Flows flows = frames[frame];
        return flows == null ? Halves.NONE : new Halves(flows.upper.killed(index), flows.lower.killed(index));
    }

    Halves liveBefore(int frame, int index) {
        Flows flows = frames[frame];
        return flows == null ? Halves.NONE : new Halves(flows.upper.before(index), flows.lower.before(index));
    }

    /** Makes this hold for the same call with other arguments too. */
    void widenBy(Invocation other) {
        for (int frame = 0; frame <= depth; frame++) {
            for (int index : graph.postorder(subprogram)) {
                addReads(frame, index, other.reads(frame, index));
                Halves own = writes(frame, index);
                if (!own.equals(Halves.NONE)) {
                    Halves others = other.writes(frame, index);
                    setWrites(frame, index, new Halves(own.upper() & others.upper(), own.lower() & others.lower()));
                }
            }
        }
    }

    void solve() {
        for (Flows flows : frames) {
            if (flows != null) {
                flows.upper.solve(graph.postorder(subprogram));
                flows.lower.solve(graph.postorder(subprogram));
            }
        }
    }
}
