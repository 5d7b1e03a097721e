package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.SPECULATION_MAY_END_IN_LOOP;

import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes loops from the flow graph, and hands reads and precision round each one when the search leaves it. Predicts
 * {@code maybe_enter_scc}, {@code maybe_exit_scc}, {@code propagate_backedges} and {@code incomplete_read_marks}.
 */
final class SccLoops implements Loops {
    private static final int MAX_ROUNDS = 65;

    private final Profile profile;
    private final FlowGraph graph;
    private final Liveness liveness;
    private final Precision precision;
    private final Counters counters;
    private final Trace trace;
    private final Map<List<Integer>, Visit> visits = new HashMap<>();

    private record BackEdge(Path from, Path to) {}

    /** One loop, as reached by one chain of calls. */
    private static final class Visit {
        final String name;
        final Deque<BackEdge> backEdges = new ArrayDeque<>();

        @Nullable
        Path entry;

        Visit(List<Integer> chain) {
            name = nameOf(chain);
        }
    }

    SccLoops(Profile profile, FlowGraph graph, Liveness liveness, Precision precision, Counters counters, Trace trace) {
        this.profile = profile;
        this.graph = graph;
        this.liveness = liveness;
        this.precision = precision;
        this.counters = counters;
        this.trace = trace;
    }

    /** Each global function is checked on its own. */
    void forget() {
        visits.clear();
    }

    /** Returns the calls that lead to the outermost loop that a path is in, and then that loop; nothing outside loops. */
    private List<Integer> chainOf(Path path) {
        State state = path.state;
        for (int depth = 0; depth <= state.depth(); depth++) {
            int loop = graph.loop(state.position(depth, path.index));
            if (loop != 0) {
                List<Integer> chain = new ArrayList<>(depth + 1);
                for (int caller = 0; caller < depth; caller++) {
                    chain.add(state.position(caller, path.index));
                }
                chain.add(loop);
                return chain;
            }
        }
        return List.of();
    }

    private static String nameOf(List<Integer> chain) {
        StringBuilder name = new StringBuilder("(");
        for (int i = 0; i < chain.size() - 1 && chain.get(i) != 0; i++) {
            name.append(chain.get(i)).append(',');
        }
        return name.append(chain.get(chain.size() - 1)).append(')').toString();
    }

    private void log(String event, Visit visit) {
        if (trace.verbose) {
            trace.write("SCC " + event + " " + visit.name + "\n");
        }
    }

    @Override
    public boolean hasIncompleteMarks(Path saved) {
        return saved.loop instanceof Visit visit && !visit.backEdges.isEmpty();
    }

    @Override
    public void saved(Path saved) {
        counters.countStatesInMemory(1);
        List<Integer> chain = chainOf(saved);
        if (!chain.isEmpty()) {
            Visit visit = visits.computeIfAbsent(chain, Visit::new);
            saved.loop = visit;
            if (visit.entry == null) {
                visit.entry = saved;
                log("enter", visit);
            }
        }
    }

    @Override
    public void backEdge(Path current, Path saved) {
        if (!(saved.loop instanceof Visit visit)) {
            throw VerifierBug.BACK_EDGE_OUTSIDE_LOOP.refusal(saved.index);
        }
        log("backedge", visit);
        visit.backEdges.push(new BackEdge(current, saved));
        counters.countStatesInMemory(1);
    }

    @Override
    public void finished(Path path) {
        if (path.loop instanceof Visit visit) {
            if (path.equals(visit.entry)) {
                leave(visit);
            }
        } else {
            List<Integer> chain = chainOf(path);
            if (!chain.isEmpty()
                    && !visits.containsKey(chain)
                    && !(path.state.speculative() && profile.has(SPECULATION_MAY_END_IN_LOOP))) {
                throw VerifierBug.LOOP_NEVER_ENTERED.refusal(nameOf(chain));
            }
        }
        if (path.dropped) {
            dropped(path);
        }
    }

    private void leave(Visit visit) {
        log("exit", visit);
        visit.entry = null;
        counters.countStatesInMemory(-visit.backEdges.size());
        boolean changed = true;
        for (int round = 0; changed && round < MAX_ROUNDS; round++) {
            changed = false;
            for (BackEdge edge : visit.backEdges) {
                changed |= handOn(edge.to(), edge.from());
            }
        }
        if (changed) {
            if (trace.verbose) {
                trace.write("propagate_backedges: too many iterations\n");
            }
            visit.backEdges.forEach(edge -> precision.markAllScalarsPrecise(edge.from()));
        }
        visit.backEdges.clear();
    }

    /** Returns whether the path that ended at {@code saved} got any new mark from it. */
    private boolean handOn(Path saved, Path pruned) {
        int before = pruned.inheritedReads;
        pruned.inheritedReads = liveness.propagate(saved.state, pruned.state);
        return precision.propagate(saved.state, pruned) || pruned.inheritedReads != before;
    }

    @Override
    public void dropped(Path saved) {
        if (saved.branches == 0 && !hasIncompleteMarks(saved)) {
            counters.countStatesInMemory(-1);
        }
    }
}
