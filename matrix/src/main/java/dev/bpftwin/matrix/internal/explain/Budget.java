package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.matrix.internal.text.Escape;
import dev.bpftwin.matrix.internal.text.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Shows which loops and source lines used up the verifier's instructions. */
final class Budget {
    private static final int LOOPS = 5;
    private static final int LINES = 10;

    private Budget() {}

    private record Share(long visits, String what) {}

    static String of(List<Cost> costs, boolean complete) {
        long total = costs.stream().mapToLong(Cost::visits).sum();
        if (total == 0) {
            return "";
        }
        String whole = total + (complete ? " processed instructions" : " instructions that this log shows");
        return list(
                        "the loops that used most of the " + whole + " (a loop includes those within it)",
                        loops(costs),
                        LOOPS,
                        total)
                + list("the lines that used most of the " + whole, lines(costs), LINES, total);
    }

    private static List<Share> loops(List<Cost> costs) {
        NavigableMap<Integer, Cost> byIndex = new TreeMap<>();
        Map<Integer, Integer> ends = new TreeMap<>();
        for (Cost cost : costs) {
            byIndex.put(cost.site().index(), cost);
            cost.loopsBackTo()
                    .ifPresent(head -> ends.merge(
                            Math.min(head, cost.site().index()), cost.site().index(), Math::max));
        }
        NavigableMap<Integer, Long> sumUpTo = new TreeMap<>(Map.of(Integer.MIN_VALUE, 0L));
        byIndex.forEach((index, cost) -> sumUpTo.put(index, sumUpTo.lastEntry().getValue() + cost.visits()));
        List<Share> loops = new ArrayList<>();
        ends.forEach((head, end) -> {
            long visits = sumUpTo.floorEntry(end).getValue()
                    - sumUpTo.floorEntry(head - 1).getValue();
            Cost top = byIndex.ceilingEntry(head).getValue();
            String place = place(byIndex.floorEntry(end).getValue().site());
            loops.add(new Share(
                    visits,
                    "instructions " + head + " to " + end + ", " + Table.count(top.visits(), "round") + ": " + place));
        });
        return loops;
    }

    private static List<Share> lines(List<Cost> costs) {
        Map<String, Long> visits = new LinkedHashMap<>();
        costs.forEach(cost -> visits.merge(place(cost.site()), (long) cost.visits(), Long::sum));
        return visits.entrySet().stream()
                .map(line -> new Share(line.getValue(), line.getKey()))
                .toList();
    }

    private static String place(Site site) {
        return Escape.line(site.source()
                .map(source -> (Diagnostic.position(source, false) + "  "
                                + source.text().strip())
                        .strip())
                .orElse(site.index() + ": " + Diagnostic.assembly(site)));
    }

    private static String list(String title, List<Share> shares, int count, long total) {
        StringBuilder out = new StringBuilder(shares.isEmpty() ? "" : "note: " + title + "\n");
        shares.stream()
                .sorted(Comparator.comparingLong(Share::visits).reversed())
                .limit(count)
                .forEach(share -> {
                    double part = (double) share.visits() / total;
                    out.append(String.format(
                            Locale.ROOT,
                            "  %8d %5.1f%% %s  %s",
                            share.visits(),
                            100 * part,
                            Table.bar(part, 10),
                            share.what()));
                    out.append('\n');
                });
        return out.toString();
    }
}
