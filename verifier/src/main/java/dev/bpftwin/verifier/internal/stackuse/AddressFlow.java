package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.Subprogram;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The addresses before each instruction of a function, as one call enters it. Predicts {@code compute_subprog_args}. */
final class AddressFlow {
    private final int start;
    private final @Nullable Addresses[] before;

    AddressFlow(Listing listing, FlowGraph graph, Subprogram subprogram, AddressSteps steps, StackUseLog log) {
        start = subprogram.start;
        before = new Addresses[subprogram.end - start];
        before[0] = steps.atEntry();
        log.starting(subprogram, steps.depth());
        int[] order = graph.postorder(subprogram);
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int position = order.length - 1; position >= 0; position--) {
                int index = order[position];
                Addresses after = steps.after(listing.at(index), before(index));
                log.stepped(index, before(index), after);
                for (int successor : graph.successors(index)) {
                    changed |= arrive(index, successor, after, log);
                }
            }
        }
        noteLookUps(listing, graph.postorder(subprogram));
        log.settled(subprogram, this);
    }

    /** The kernel looks a kfunc up once for its call, and again for each address among the arguments. */
    private void noteLookUps(Listing listing, int[] instructions) {
        for (int index : instructions) {
            if (listing.at(index).isCall() && listing.at(index).imm() == 0) {
                listing.lookUps().at(index);
                for (int argument = 0; argument < Instructions.LAST_ARGUMENT; argument++) {
                    if (before(index).get(Addresses.placeOfArgument(argument)).exists()) {
                        listing.lookUps().at(index);
                    }
                }
            }
        }
    }

    /** Tells whether an edge has brought something new. */
    private boolean arrive(int from, int to, Addresses incoming, StackUseLog log) {
        Addresses known = before[to - start];
        Addresses joined = known == null ? incoming : known.or(incoming);
        if (known != null) {
            log.joined(from, to, known, incoming, joined);
        }
        before[to - start] = joined;
        return joined != known;
    }

    /** Dead code has none. */
    Addresses before(int index) {
        return Objects.requireNonNullElse(before[index - start], Addresses.NONE);
    }
}
