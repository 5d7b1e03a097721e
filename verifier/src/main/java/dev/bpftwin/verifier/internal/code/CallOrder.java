package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders the functions so that each comes after those that its live code calls, which recursion makes impossible.
 * Predicts {@code sort_subprogs_topo}.
 */
public final class CallOrder {
    private final Code code;
    private final FlowGraph graph;
    private final List<Subprogram> order = new ArrayList<>();
    private final BitSet entered = new BitSet();
    private final BitSet placed = new BitSet();
    private @Nullable Call recursion;

    private record Call(Subprogram caller, Subprogram callee) {}

    public CallOrder(Code code, FlowGraph graph) {
        this.code = code;
        this.graph = graph;
        code.subprograms().all().forEach(this::place);
    }

    private void place(Subprogram caller) {
        if (entered.get(caller.index)) {
            return;
        }
        entered.set(caller.index);
        for (int index : graph.postorder(caller)) {
            Instruction insn = code.listing().at(index);
            if (Instructions.namesSubprogram(insn)) {
                Subprogram callee = code.subprograms().namedBy(insn, index);
                place(callee);
                // A timer's callback may well name itself.
                if (recursion == null && insn.isCall() && !placed.get(callee.index)) {
                    recursion = new Call(caller, callee);
                }
            }
        }
        placed.set(caller.index);
        order.add(caller);
    }

    public List<Subprogram> calleesFirst() {
        return order;
    }

    /** Refuses recursion, and shows the order at level 2. */
    public void check(LogBuffer log) {
        if (recursion != null) {
            throw FlowFault.RECURSION.refusal(recursion.caller.name, recursion.callee.name);
        }
        for (int position = 0; (log.level() & LogRequest.VERBOSE) != 0 && position < order.size(); position++) {
            log.write("topo_order[" + position + "] = " + order.get(position).name + "\n");
        }
    }
}
