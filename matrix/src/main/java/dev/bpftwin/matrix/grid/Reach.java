package dev.bpftwin.matrix.grid;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.TargetName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in a line which of the modelled kernels a program loads on, as a project's README would. */
final class Reach {
    /** A kernel knows only the number of a helper that is newer than itself. */
    private static final Pattern NEWER_HELPER = Pattern.compile("invalid func unknown#(\\d{1,4})");

    private Reach() {}

    /** Returns a line for each program that ran on every modelled kernel; none unless those are the targets. */
    static List<String> of(Grid grid) {
        List<String> all = TargetName.of("model:all").expand();
        if (!grid.targets().stream().map(Grid.Heading::name).toList().equals(all)) {
            return List.of();
        }
        return grid.rows().stream()
                .filter(row -> row.present().size() == all.size())
                .map(row -> row.name() + " "
                        + describe(row.present().stream().map(Cell::result).toList()))
                .toList();
    }

    private static String describe(List<Result> results) {
        List<String> spans = new ArrayList<>();
        Map<String, List<String>> obstacles = new LinkedHashMap<>();
        int start = 0;
        for (int at = 0; at <= results.size(); at++) {
            if (at < results.size() && results.get(at).answer() == Answer.SUCCESS) {
                continue;
            }
            if (start < at) {
                String end = at == results.size()
                        ? " and later"
                        : at - start > 1 ? " to " + series(results.get(at - 1)) : "";
                spans.add(series(results.get(start)) + end);
            }
            if (at < results.size()) {
                obstacles
                        .computeIfAbsent(obstacle(results.get(at)), first -> new ArrayList<>())
                        .add(series(results.get(at)));
            }
            start = at + 1;
        }
        StringBuilder line = new StringBuilder(
                spans.isEmpty() ? "is not known to load on any" : "loads on " + String.join(", and on ", spans));
        obstacles.forEach((obstacle, series) ->
                line.append("; on ").append(String.join(", ", series)).append(obstacle));
        return line.toString();
    }

    private static String obstacle(Result result) {
        if (result.answer() != Answer.FAILURE) {
            return " there is no answer";
        }
        Matcher number = NEWER_HELPER.matcher(result.reason());
        Optional<Helper> helper = number.matches() ? Helper.of(Integer.parseInt(number.group(1))) : Optional.empty();
        return helper.map(missing -> " there is no " + missing.functionName()).orElse(": " + result.reason());
    }

    private static String series(Result result) {
        return TargetName.of(result.target()).argument();
    }
}
