package dev.bpftwin.verifier.internal.code;

import java.util.Arrays;

/**
 * A backward data-flow problem over one subprogram, on sets of up to 64 members. Before an instruction, the set has what
 * the instruction generates, and whatever it does not kill of the sets before its successors.
 */
public final class BackwardFlow {
    private final FlowGraph graph;
    private final int start;
    private final long[] generated;
    private final long[] killed;
    private final long[] before;

    /** Starts with empty sets, and with instructions that do nothing. */
    public BackwardFlow(FlowGraph graph, Subprogram subprogram) {
        this.graph = graph;
        start = subprogram.start;
        generated = new long[subprogram.end - start];
        killed = new long[generated.length];
        before = new long[generated.length];
    }

    public long generated(int index) {
        return generated[index - start];
    }

    public void generate(int index, long members) {
        generated[index - start] |= members;
    }

    public long killed(int index) {
        return killed[index - start];
    }

    public void setKilled(int index, long members) {
        killed[index - start] = members;
    }

    public long before(int index) {
        return index == FlowGraph.NONE ? 0 : before[index - start];
    }

    public long after(int index) {
        long after = before(graph.next(index)) | before(graph.branch(index));
        int[] table = graph.table(index);
        for (int i = 0; table != null && i < table.length; i++) {
            after |= before(table[i]);
        }
        return after;
    }

    /** Makes all sets full, so that solving finds the greatest solution and not the least. */
    public void fill() {
        Arrays.fill(before, -1);
    }

    /** Updates the instructions in this order, over and over, until nothing changes. */
    public void solve(int[] order) {
        long changed;
        do {
            changed = 0;
            for (int index : order) {
                changed |= update(index);
            }
        } while (changed != 0);
    }

    /** Works the set before one instruction out anew, and returns the members that came or went. */
    public long update(int index) {
        int at = index - start;
        long was = before[at];
        before[at] = generated[at] | (after(index) & ~killed[at]);
        return before[at] ^ was;
    }
}
