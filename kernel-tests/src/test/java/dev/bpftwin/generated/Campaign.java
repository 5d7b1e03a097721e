package dev.bpftwin.generated;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.internal.input.Assemblies;
import dev.bpftwin.suite.generated.Dice;
import dev.bpftwin.suite.generated.Mutator;
import dev.bpftwin.suite.generated.Seeds;
import dev.bpftwin.witnesses.internal.script.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Loads programs that nobody wrote into a kernel and into its model, and counts where the two agree. */
final class Campaign {
    private static final int PROGRAMS_PER_OBJECT = 50;

    /** Larger programs are compared by their counts alone: an emulated kernel takes too long to log them. */
    private static final int LOG_LIMIT = Integer.getInteger("bpftwin.logLimit", 3_000);

    /** A program that the model rejects after more steps than this is left out, for the same reason. */
    private static final int SIZE_LIMIT = 30_000;

    record Disagreement(String name, int flags, Assembly program, String difference) {
        @Override
        public String toString() {
            return name + " (flags " + flags + "): " + difference;
        }
    }

    private final Loader kernel;
    private final Loader model;
    private final Consumer<Disagreement> report;
    int programs;
    int accepted;
    int equalVerdicts;
    int wronglyAccepted;
    int undecided;
    int equalLogs;
    int leftOut;

    Campaign(Kernel kernel, Kernel model, Consumer<Disagreement> report) {
        this.kernel = Loader.on(kernel);
        this.model = Loader.on(model);
        this.report = report;
    }

    /** Tries the programs of {@code count} seeds. */
    void generate(long firstSeed, int count, boolean privileged) {
        for (int done = 0; done < count; done += PROGRAMS_PER_OBJECT) {
            List<Assembly> batch = new ArrayList<>();
            for (int i = done; i < Math.min(count, done + PROGRAMS_PER_OBJECT); i++) {
                batch.add(Seeds.program(firstSeed + i, privileged));
            }
            boolean savesOften = privileged && (firstSeed + done) / PROGRAMS_PER_OBJECT % 3 == 0;
            compare(batch, savesOften ? ProgramLoad.TEST_STATE_FREQ : 0);
        }
    }

    /** Tries one mutant of one of the originals for each of {@code count} seeds. */
    void mutate(List<Assembly> originals, long firstSeed, int count) {
        for (long seed = firstSeed; seed < firstSeed + count; seed++) {
            Dice dice = new Dice(seed);
            compare(
                    List.of(Mutator.mutate(dice.oneOf(originals), dice)),
                    seed % 4 == 0 ? ProgramLoad.TEST_STATE_FREQ : 0);
        }
    }

    /** The programs share their maps, which saves most of the calls to the kernel. */
    private void compare(List<Assembly> batch, int flags) {
        Assembly first = batch.get(0);
        List<Assembly.Function> functions =
                batch.stream().flatMap(program -> program.functions().stream()).toList();
        ObjectSpec object =
                Assemblies.toSpec("generated", new Assembly(first.license(), first.maps(), functions, first.types()));
        LoadOptions options = LoadOptions.builder().programFlags(flags).build();
        try (LiveObject real = kernel.open(object, options);
                LiveObject predicted = model.open(object, options)) {
            for (Assembly program : batch) {
                String name = program.functions().get(0).name();
                difference(real, predicted, name)
                        .ifPresent(text -> report.accept(new Disagreement(name, flags, program, text)));
            }
        }
    }

    private Optional<String> difference(LiveObject real, LiveObject predicted, String name) {
        Optional<Outcome> trial = load(predicted, name, LogRequest.STATISTICS);
        long size = trial.flatMap(Outcome::statistics)
                .map(statistics -> (long) statistics.instructions())
                .orElse(0L);
        int level = LogRequest.STATISTICS | (size > LOG_LIMIT ? 0 : LogRequest.VERBOSE);
        boolean tooLarge = size > SIZE_LIMIT && trial.orElseThrow().verdict() == Verdict.REJECTED;
        Optional<Outcome> actual = tooLarge ? Optional.empty() : load(real, name, level);
        if (actual.isEmpty()) {
            leftOut++;
            return Optional.empty();
        }
        Optional<Outcome> prediction = level == LogRequest.STATISTICS ? trial : load(predicted, name, level);
        return judge(actual.get(), prediction.orElse(Outcome.undecided("stopped in the loader")));
    }

    private Optional<String> judge(Outcome actual, Outcome predicted) {
        programs++;
        accepted += actual.verdict() == Verdict.ACCEPTED ? 1 : 0;
        equalVerdicts += actual.verdict() == predicted.verdict() ? 1 : 0;
        wronglyAccepted += actual.verdict() == Verdict.REJECTED && predicted.verdict() == Verdict.ACCEPTED ? 1 : 0;
        if (predicted.verdict() == Verdict.UNDECIDED) {
            undecided++;
            return Optional.of("undecided: " + predicted.undecidedReason().orElseThrow());
        }
        Optional<LogDifference> logs = LogDifference.first(log(actual), log(predicted), 2);
        if (logs.isEmpty() && actual.errno() == predicted.errno()) {
            equalLogs++;
            return Optional.empty();
        }
        return Optional.of("errno " + actual.errno() + " (-), the model's " + predicted.errno() + " (+)\n"
                + logs.map(LogDifference::toString).orElse(""));
    }

    private static String log(Outcome outcome) {
        return Answer.of("", outcome).log();
    }

    /** Returns nothing if the loader gave up before the verifier. */
    private static Optional<Outcome> load(LiveObject object, String name, int level) {
        try (ProgramResult result = object.check(name, LogRequest.level(level))) {
            return result.outcome();
        }
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d programs, %d accepted by the kernel, %d left out. Equal verdicts %d, equal errno, counts and log %d,"
                        + " undecided %d, wrongly accepted %d.",
                programs,
                accepted,
                leftOut,
                equalVerdicts,
                equalLogs,
                undecided,
                wronglyAccepted);
    }
}
