package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.internal.model.Findings.Reliance;
import dev.bpftwin.loader.internal.model.Habit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges what an object relies on: a named loader refuses what it does not take, and {@code auto} remarks on it. */
final class Strictness {
    private final Draft draft;

    Strictness(Draft draft) {
        this.draft = draft;
    }

    void judge() {
        if (draft.conventions == Conventions.AUTO) {
            remark();
        } else {
            refuse();
        }
    }

    /** What libbpf takes goes without saying. */
    private void remark() {
        List<String> parts = notTakenBy(Conventions.LIBBPF).values().stream()
                .map(uses -> describe(uses) + ", which " + refusers(uses))
                .toList();
        if (!parts.isEmpty()) {
            draft.remark(Remark.Kind.CONVENTION, "relies on " + String.join("; on ", parts));
        }
    }

    private String refusers(List<Reliance> uses) {
        List<String> names = Stream.of(Conventions.LIBBPF, Conventions.CILIUM, Conventions.AYA, Conventions.IPROUTE2)
                .filter(loader -> uses.stream().anyMatch(use -> !use.takers().contains(loader)))
                .map(Conventions::loader)
                .toList();
        int last = names.size() - 1;
        return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last)
                + " would refuse";
    }

    private void refuse() {
        String loader = draft.conventions.loader();
        Map<Habit, List<Reliance>> refused = notTakenBy(draft.conventions);
        List<String> causes = new ArrayList<>();
        refused.values().forEach(uses -> causes.add("it relies on " + describe(uses)));
        causes.addAll(draft.findings.mapFaults().values());
        if (!causes.isEmpty()) {
            String reason = loader + " refuses the file: " + String.join("; ", causes);
            draft.programs.keySet().forEach(program -> draft.programFaults.put(program, reason));
            draft.maps.forEach(map -> draft.findings.mapFaults().put(map.name(), reason));
            draft.remark(Remark.Kind.REFUSAL, reason);
        }
    }

    private Map<Habit, List<Reliance>> notTakenBy(Conventions loader) {
        return draft.findings.reliances().stream()
                .filter(reliance -> !reliance.takers().contains(loader))
                .collect(Collectors.groupingBy(Reliance::habit, () -> new EnumMap<>(Habit.class), Collectors.toList()));
    }

    private static String describe(List<Reliance> uses) {
        Collection<String> subjects = uses.stream().map(Reliance::subject).toList();
        return uses.get(0).habit().description() + " (" + Draft.some(subjects) + ")";
    }
}
