package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.verifier.KernelBehaviour;
import dev.bpftwin.verifier.Measurements;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The models of one guess at a kernel, one for each caller. */
final class Models {
    /** The name of every behaviour. */
    static final List<String> BEHAVIOURS = ModelKernel.of(
                    () -> "0.0", new Measurements(Map.of(), Map.of(), Optional.empty()), Set.of())
            .unknownBehaviours()
            .stream()
            .map(KernelBehaviour::name)
            .toList();

    private final KernelFacts facts;
    private final Map<String, Boolean> behaviours;
    private final Map<String, Integer> departures;
    private final Map<Caller, ModelKernel> byCaller = new EnumMap<>(Caller.class);

    Models(KernelFacts facts, Map<String, Boolean> behaviours, Map<String, Integer> departures) {
        this.facts = facts;
        this.behaviours = behaviours;
        this.departures = departures;
    }

    /** Returns what the name of a kernel's release tells of its behaviours. */
    static Map<String, Boolean> dated(KernelFacts kernel) {
        Map<String, Boolean> dated = new TreeMap<>();
        try (ModelKernel model = ModelKernel.of(kernel)) {
            BEHAVIOURS.forEach(name -> dated.put(name, false));
            model.behaviours().forEach(behaviour -> dated.put(behaviour.name(), true));
            model.unknownBehaviours().forEach(behaviour -> dated.remove(behaviour.name()));
        }
        return dated;
    }

    ModelKernel as(Caller caller) {
        return byCaller.computeIfAbsent(
                caller,
                who -> ModelKernel.of(
                        facts, new Measurements(behaviours, departures, Optional.empty()), who.capabilities()));
    }

    boolean has(String behaviour) {
        return behaviours.getOrDefault(behaviour, false);
    }

    Models switching(Collection<String> names) {
        Map<String, Boolean> changed = new HashMap<>(behaviours);
        names.forEach(name -> changed.put(name, !has(name)));
        return new Models(facts, changed, departures);
    }

    Models with(Map<String, Integer> otherDepartures) {
        return new Models(facts, behaviours, otherDepartures);
    }
}
