package dev.bpftwin.explain;

import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Shows which loops and source lines used up the verifier's instructions, and which functions its stack. */
final class Budget {
    private static final int LOOPS = 5;
    private static final int LINES = 10;
    private static final Pattern LOOP_STATEMENT = Pattern.compile("\\b(for|while|bpf_for\\w*|bpf_repeat) *\\(");

    private Budget() {}

    private record Share(long visits, String what) {}

    private record Loop(int head, int end, long visits) {}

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

    static String ofStack(List<Integer> depths, List<String> functions) {
        List<Share> shares = new ArrayList<>();
        for (int i = 0; i < depths.size(); i++) {
            shares.add(
                    new Share(depths.get(i), functions.size() == depths.size() ? functions.get(i) : "function " + i));
        }
        return list("the bytes of stack that each function uses, of 512", shares, LINES, 512);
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
        List<Loop> loops = new ArrayList<>();
        ends.forEach((head, end) -> loops.add(new Loop(
                head,
                end,
                sumUpTo.floorEntry(end).getValue()
                        - sumUpTo.floorEntry(head - 1).getValue())));
        List<Loop> innerFirst = loops.stream()
                .sorted(Comparator.comparingLong(Loop::visits).reversed())
                .limit(LOOPS)
                .sorted(Comparator.comparingInt(loop -> loop.end() - loop.head()))
                .toList();
        Set<String> named = new HashSet<>();
        List<Share> shares = new ArrayList<>();
        for (Loop loop : innerFirst) {
            NavigableMap<Integer, Cost> body = byIndex.subMap(loop.head(), true, loop.end(), true);
            String place = statement(body.values(), named)
                    .orElse(place(body.lastEntry().getValue().site()));
            named.add(place);
            String rounds = Table.count(body.firstEntry().getValue().visits(), "round");
            shares.add(new Share(
                    loop.visits(), "instructions " + loop.head() + " to " + loop.end() + ", " + rounds + ": " + place));
        }
        return shares;
    }

    /** The compiler often gives a backward jump the line of some other statement than the loop's. */
    private static Optional<String> statement(Collection<Cost> body, Set<String> ofInnerLoops) {
        List<String> places = body.stream()
                .map(Cost::site)
                .filter(site -> site.source()
                        .filter(line -> LOOP_STATEMENT.matcher(line.text()).find())
                        .isPresent())
                .sorted(Comparator.comparingInt(
                        site -> site.source().map(SourceLine::line).orElse(0)))
                .map(Budget::place)
                .toList();
        return places.stream()
                .filter(place -> !ofInnerLoops.contains(place))
                .findFirst()
                .or(() -> places.stream().findFirst());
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
                .filter(source -> !source.text().isBlank())
                .map(source -> (DiagnosisText.position(source, false) + "  "
                                + source.text().strip())
                        .strip())
                .orElse(site.index() + ": " + DiagnosisText.assembly(site)));
    }

    private static String list(String title, List<Share> shares, int count, long total) {
        StringBuilder out = new StringBuilder(shares.isEmpty() ? "" : "note: " + title + "\n");
        shares.stream()
                .filter(share -> share.visits() * 1000 >= total)
                .sorted(Comparator.comparingLong(Share::visits).reversed())
                .limit(count)
                .forEach(share -> {
                    double part = (double) share.visits() / total;
                    out.append(String.format(
                            Locale.ROOT,
                            "  %8d %5.1f%% %s  %s",
                            share.visits(),
                            100 * part,
                            Table.bar(Math.min(part, 1), 10),
                            share.what()));
                    out.append('\n');
                });
        return out.toString();
    }
}
