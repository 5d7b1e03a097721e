package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.grid.Cell.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Decides which results fail a run. */
final class Judge {
    private final List<Expectation> expectations;
    private final Map<Key, Result> baseline = new HashMap<>();
    private final double threshold;

    private record Key(String target, Result.Name name) {
        static Key of(Result result) {
            return new Key(TargetName.of(result.target()).spelling(), result.name());
        }
    }

    /**
     * Creates a judge.
     *
     * @param baseline earlier results, if any; one that names no target, as veristat's, stands for every target
     * @param threshold by how many percent an accepted program's instruction count may exceed the baseline's
     */
    Judge(List<Expectation> expectations, List<Result> baseline, double threshold) {
        this.expectations = expectations;
        this.threshold = threshold;
        for (Result result : baseline) {
            if (!result.has(Column.VERDICT)) {
                throw new BadInputException("the baseline has no verdict for " + result.name());
            }
            this.baseline.put(Key.of(result), result);
        }
    }

    /** Tells whether there is a baseline, and it has nothing to say of a target. */
    boolean baselineLacks(String target) {
        return !baseline.isEmpty()
                && baseline.keySet().stream()
                        .noneMatch(key -> key.target().isEmpty()
                                || key.target().equals(TargetName.of(target).spelling()));
    }

    Cell judge(Result result) {
        Optional<Result> before = Optional.ofNullable(baseline.get(Key.of(result)))
                .or(() -> Optional.ofNullable(baseline.get(new Key("", result.name()))));
        List<Expectation> expected =
                expectations.stream().filter(e -> e.covers(result)).toList();
        return switch (result.answer()) {
            case SUCCESS -> accepted(result, before, !expected.isEmpty());
            case FAILURE -> rejected(result, before, expected);
            case UNAVAILABLE -> new Cell(result, Status.NO_ANSWER, result.reason());
            case UNDECIDED, TIMEOUT ->
                new Cell(result, was(before, result.answer()) ? Status.EXPECTED : Status.NO_ANSWER, result.reason());
        };
    }

    private static boolean was(Optional<Result> before, Answer answer) {
        return before.isPresent() && before.get().answer() == answer;
    }

    private Cell accepted(Result result, Optional<Result> before, boolean shouldBeRejected) {
        if (shouldBeRejected) {
            return new Cell(result, Status.FAILED, "accepted, but the matrix file expects a rejection");
        }
        if (was(before, Answer.FAILURE)) {
            return new Cell(result, Status.PASSED, "accepted; the baseline has it rejected");
        }
        long earlier = before.filter(r -> r.answer() == Answer.SUCCESS)
                .map(Result::instructions)
                .orElse(0L);
        if (earlier == 0 || earlier == result.instructions()) {
            return new Cell(result, Status.PASSED, result.reason());
        }
        double growth = 100.0 * (result.instructions() - earlier) / earlier;
        String change = String.format(
                Locale.ROOT, "%d instructions, %+.1f%% on the baseline's %d", result.instructions(), growth, earlier);
        return new Cell(result, growth > threshold ? Status.FAILED : Status.PASSED, change);
    }

    private Cell rejected(Result result, Optional<Result> before, List<Expectation> expected) {
        if (!expected.isEmpty()) {
            String said = (result.reason() + "\n" + result.text(Column.LOG)).toLowerCase(Locale.ROOT);
            return expected.stream().anyMatch(e -> said.contains(e.message().toLowerCase(Locale.ROOT)))
                    ? new Cell(result, Status.EXPECTED, result.reason())
                    : new Cell(
                            result,
                            Status.FAILED,
                            "rejected, but not with '" + expected.get(0).message() + "': " + result.reason());
        }
        if (was(before, Answer.FAILURE)) {
            return new Cell(result, Status.EXPECTED, result.reason());
        }
        String history =
                before.map(r -> " (baseline: " + r.answer().word() + ")").orElse(" (not in the baseline)");
        return new Cell(result, Status.FAILED, result.reason() + (baseline.isEmpty() ? "" : history));
    }
}
