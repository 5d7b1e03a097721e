package dev.bpftwin.junit;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Statistics;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.text.Escape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;

/**
 * Assertions about programs on one kernel. Each holds for every program, and a failure names each one that breaks it,
 * with the end of its log. No assertion holds for a program that the model leaves undecided.
 */
public final class ProgramsAssert {
    private static final int TAIL_LINES = 20;
    private static final int USUAL_LEVEL = LogRequest.BASIC | LogRequest.STATISTICS;

    private final TestKernel kernel;
    private final ObjectSpec object;
    private final LoadOptions options;
    private final List<String> names;
    private @Nullable List<ProgramResult> results;

    private ProgramsAssert(TestKernel kernel, ObjectSpec object, LoadOptions options, List<String> names) {
        this.kernel = kernel;
        this.object = object;
        this.options = options;
        this.names = names;
    }

    static ProgramsAssert ofAll(TestKernel kernel, ObjectSpec object, LoadOptions options) {
        if (object.programs().isEmpty()) {
            throw new AssertionFailedError(object.name() + " has no programs");
        }
        return new ProgramsAssert(kernel, object, options, programNames(object));
    }

    private static List<String> programNames(ObjectSpec object) {
        return object.programs().stream().map(ProgramSpec::name).toList();
    }

    /** Returns assertions about one of the object's programs, loaded alone. */
    public ProgramsAssert program(String name) {
        if (object.program(name).isEmpty()) {
            throw new AssertionFailedError(
                    object.name() + " has no program " + name + ", only " + programNames(object));
        }
        return new ProgramsAssert(kernel, object, options, List.of(name));
    }

    /** Returns the kernel's answers, with level-1 logs. The programs are no longer loaded. */
    public synchronized List<ProgramResult> results() {
        if (results == null) {
            results = load(kernel.loader(), USUAL_LEVEL);
        }
        return results;
    }

    /** Asserts that the programs load. */
    public ProgramsAssert isAccepted() {
        return each(i -> unless(result(i).verdict() == Verdict.ACCEPTED, "be accepted", result(i)));
    }

    /** Asserts that the programs do not load. */
    public ProgramsAssert isRejected() {
        return each(i -> unless(result(i).verdict() == Verdict.REJECTED, "be rejected", result(i)));
    }

    /** Asserts that the programs do not load, and that the log or the loader's reason contains a text. */
    public ProgramsAssert isRejectedWith(String message) {
        return each(i -> unless(
                result(i).verdict() == Verdict.REJECTED
                        && (log(result(i)).contains(message)
                                || result(i).reason().contains(message)),
                "be rejected with \"" + message + "\"",
                result(i)));
    }

    /** Asserts that each program loads, with the verifier processing at most so many instructions. */
    public ProgramsAssert isWithinInstructions(int budget) {
        return each(i -> unless(
                result(i).verdict() == Verdict.ACCEPTED
                        && statistics(result(i))
                                .filter(s -> s.instructions() <= budget)
                                .isPresent(),
                "be accepted within " + budget + " instructions",
                result(i)));
    }

    /** Asserts that the {@linkplain TestKernel#model model} gives the same verdicts, errnos and counts. */
    public ProgramsAssert agreesWithModel() {
        List<ProgramResult> predicted = load(kernel.modelLoader(), USUAL_LEVEL);
        return each(i -> unless(
                predicted.get(i).verdict() != Verdict.UNDECIDED
                        && summary(predicted.get(i)).equals(summary(result(i))),
                "agree with the model, where it is " + summary(predicted.get(i)),
                result(i)));
    }

    /** Asserts {@link #agreesWithModel}, and that the level-2 logs differ only in addresses and the time. */
    public ProgramsAssert hasSameLogAsModel() {
        agreesWithModel();
        List<ProgramResult> actual = load(kernel.loader(), LogRequest.VERBOSE | LogRequest.STATISTICS);
        List<ProgramResult> predicted = load(kernel.modelLoader(), LogRequest.VERBOSE | LogRequest.STATISTICS);
        return each(i -> LogDifference.first(log(actual.get(i)), log(predicted.get(i)), 5)
                .map(difference -> "has a log (-) that differs from the model's (+):\n" + difference));
    }

    private List<ProgramResult> load(Loader loader, int level) {
        List<ProgramResult> loaded = new ArrayList<>();
        try (LiveObject live = loader.open(
                object, options.toBuilder().log(LogRequest.level(level)).build())) {
            for (String name : names) {
                try (ProgramResult result = live.check(name)) {
                    loaded.add(result);
                }
            }
            live.fillProgramArrays()
                    .forEach(refused ->
                            loaded.set(names.indexOf(refused.program().name()), refused));
        }
        return List.copyOf(loaded);
    }

    private ProgramResult result(int index) {
        return results().get(index);
    }

    private ProgramsAssert each(IntFunction<Optional<String>> complaint) {
        List<String> failures = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String subject = object.name() + "/" + names.get(i) + " on " + kernel;
            complaint.apply(i).ifPresent(text -> failures.add(subject + " " + text));
        }
        if (!failures.isEmpty()) {
            String caveat = kernel.target()
                    .approximation()
                    .map(why -> "\n(approximate: " + why + ")")
                    .orElse("");
            throw new AssertionFailedError(Escape.terminal(String.join("\n\n", failures) + caveat));
        }
        return this;
    }

    private static Optional<String> unless(boolean holds, String expectation, ProgramResult result) {
        if (holds) {
            return Optional.empty();
        }
        List<String> lines = log(result).lines().toList();
        String tail = lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size()).stream()
                .map(line -> "\n    " + line)
                .collect(Collectors.joining());
        String reason = result.verdict() == Verdict.REJECTED ? ": " + result.reason() : "";
        return Optional.of("should " + expectation + ", but is " + summary(result) + reason
                + (tail.isEmpty() ? "" : "\n  the log ends:" + tail));
    }

    private static String summary(ProgramResult result) {
        String counts = statistics(result)
                .map(s -> " after " + s.instructions() + " instructions and " + s.totalStates() + " states")
                .orElse("");
        return switch (result.verdict()) {
            case ACCEPTED -> "accepted" + counts;
            case REJECTED -> "rejected with " + Errno.name(result.errno()) + counts;
            case UNDECIDED -> "undecided (" + result.reason() + ")";
        };
    }

    private static Optional<Statistics> statistics(ProgramResult result) {
        return result.outcome().flatMap(Outcome::statistics);
    }

    private static String log(ProgramResult result) {
        return result.outcome().map(outcome -> outcome.log().text()).orElse("");
    }
}
