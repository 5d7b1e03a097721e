package dev.bpftwin.matrix.check;

import dev.bpftwin.matrix.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/** One program's results in a baseline and in what is compared with it. At least one is there. */
record Pair(Optional<Result> a, Optional<Result> b) {
    /** Returns the row of a run that is compared with nothing. */
    static Pair alone(Result result) {
        return new Pair(Optional.of(result), Optional.of(result));
    }

    /** Pairs results by name. Where a name repeats, its first results go together, then its second. */
    static List<Pair> join(List<Result> baseline, List<Result> comparison) {
        Map<Result.Name, List<Result>> left = byName(baseline);
        Map<Result.Name, List<Result>> right = byName(comparison);
        TreeSet<Result.Name> names = new TreeSet<>(left.keySet());
        names.addAll(right.keySet());
        List<Pair> pairs = new ArrayList<>();
        for (Result.Name name : names) {
            List<Result> a = left.getOrDefault(name, List.of());
            List<Result> b = right.getOrDefault(name, List.of());
            for (int i = 0; i < Math.max(a.size(), b.size()); i++) {
                pairs.add(new Pair(at(a, i), at(b, i)));
            }
        }
        return pairs;
    }

    private static Optional<Result> at(List<Result> results, int index) {
        return index < results.size() ? Optional.of(results.get(index)) : Optional.empty();
    }

    private static Map<Result.Name, List<Result>> byName(List<Result> results) {
        Map<Result.Name, List<Result>> byName = new TreeMap<>();
        results.forEach(r ->
                byName.computeIfAbsent(r.name(), unused -> new ArrayList<>()).add(r));
        return byName;
    }

    Result either() {
        return b.or(this::a).orElseThrow();
    }
}
