package dev.bpftwin.matrix.bisect;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.verifier.KernelBehaviour;
import dev.bpftwin.verifier.ModelKernel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds why two models answer differently, by giving one of them the other's behaviours and asking again. */
final class DecidingBehaviours {
    private DecidingBehaviours() {}

    /** Returns a set of changes that brings about the later answer, and from which none can be left out. */
    static List<BehaviourChange> between(Probe before, Probe after, Prober prober) {
        try (Kernel first = before.target().open();
                Kernel second = after.target().open()) {
            if (!(first instanceof ModelKernel earlier && second instanceof ModelKernel later)) {
                return List.of();
            }
            List<BehaviourChange> changes = changes(earlier.behaviours(), later.behaviours());
            List<BehaviourChange> found = minimal(
                    changes,
                    some -> prober.ask(new Derived(earlier, before.target().options(), some, true))
                            .agreesWith(after));
            // The earlier kernel may lack a type that the behaviour needs; then take behaviours from the later one.
            return found.isEmpty()
                    ? minimal(
                            changes,
                            some -> prober.ask(new Derived(later, after.target().options(), some, false))
                                    .agreesWith(before))
                    : found;
        }
    }

    private static List<BehaviourChange> changes(List<KernelBehaviour> earlier, List<KernelBehaviour> later) {
        List<BehaviourChange> changes = new ArrayList<>();
        later.stream().filter(b -> !earlier.contains(b)).forEach(b -> changes.add(new BehaviourChange(b, true)));
        earlier.stream().filter(b -> !later.contains(b)).forEach(b -> changes.add(new BehaviourChange(b, false)));
        return changes;
    }

    private static List<BehaviourChange> minimal(List<BehaviourChange> all, Predicate<List<BehaviourChange>> suffice) {
        if (all.isEmpty() || !suffice.test(all)) {
            return List.of();
        }
        List<BehaviourChange> needed = all;
        for (int chunk = Integer.highestOneBit(all.size()); chunk >= 1; chunk /= 2) {
            int start = 0;
            while (start < needed.size()) {
                List<BehaviourChange> fewer = new ArrayList<>(needed);
                fewer.subList(start, Math.min(start + chunk, fewer.size())).clear();
                if (suffice.test(fewer)) {
                    needed = fewer;
                } else {
                    start += chunk;
                }
            }
        }
        return needed;
    }

    /** A model with some changes made, or undone. */
    private record Derived(ModelKernel base, TargetOptions options, List<BehaviourChange> changes, boolean forwards)
            implements Target {
        @Override
        public String name() {
            return base.toString();
        }

        @Override
        public Kind kind() {
            return Kind.MODEL;
        }

        @Override
        public Kernel open() {
            ModelKernel model = base;
            for (BehaviourChange change : changes) {
                model = model.withBehaviour(change.behaviour().name(), change.added() == forwards);
            }
            return model;
        }
    }
}
