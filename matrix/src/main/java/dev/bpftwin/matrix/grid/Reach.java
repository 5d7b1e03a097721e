package dev.bpftwin.matrix.grid;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.TargetName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in a line which of the modelled kernels a program loads on, as a project's README would. */
final class Reach {
    /** A kernel knows only the number of a helper that is newer than itself. */
    private static final Pattern NEWER_HELPER = Pattern.compile("invalid func unknown#(\\d{1,4})");

    private static final Pattern NAMED_LACK = Pattern.compile(
            "(?:unknown func|program of this type cannot use helper|this kernel has no kfunc) (\\w+)(#\\d+)?");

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
        List<String> loading = new ArrayList<>();
        StringBuilder obstacles = new StringBuilder();
        int start = 0;
        for (int end = 1; end <= results.size(); end++) {
            Result first = results.get(start);
            if (end < results.size() && obstacle(results.get(end), false).equals(obstacle(first, false))) {
                continue;
            }
            boolean several = end - start > 1;
            String span = series(first)
                    + (!several ? "" : end == results.size() ? " and later" : " to " + series(results.get(end - 1)));
            obstacle(first, several)
                    .ifPresentOrElse(words -> obstacles.append("; " + span + " " + words), () -> loading.add(span));
            start = end;
        }
        return (loading.isEmpty() ? "is not known to load on any" : "loads on " + String.join(", and on ", loading))
                + obstacles;
    }

    /** Returns what to say of one kernel or several that do not load a program. */
    private static Optional<String> obstacle(Result result, boolean several) {
        String ending = several ? "" : "s";
        if (result.answer() == Answer.SUCCESS) {
            return Optional.empty();
        }
        if (result.answer() != Answer.FAILURE) {
            return Optional.of("give" + ending + " no answer");
        }
        return Optional.of(missingFunction(result.reason())
                .map(function -> "lack" + ending + " " + function)
                .orElse("say" + ending + ": " + result.reason()));
    }

    private static Optional<String> missingFunction(String reason) {
        Matcher number = NEWER_HELPER.matcher(reason);
        if (number.matches()) {
            return Helper.of(Integer.parseInt(number.group(1))).map(Helper::functionName);
        }
        Matcher name = NAMED_LACK.matcher(reason);
        return name.matches()
                ? Optional.of(name.group(1) + (name.group(2) == null ? "" : " for this type of program"))
                : Optional.empty();
    }

    private static String series(Result result) {
        return TargetName.of(result.target()).argument();
    }
}
