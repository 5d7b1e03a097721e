package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.compare.Agreement;
import dev.bpftwin.matrix.internal.compare.Compare;
import dev.bpftwin.matrix.internal.compare.CompareReport;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.veristat.Listing;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin compare}. */
final class CompareCommand extends Command {
    private final Supplier<List<String>> files = syntax.operands("FILE", 1, "BPF objects, .c or .s files, or @list.");
    private final Supplier<List<String>> names =
            syntax.repeated("--on", "TARGET", String.class, "Twice, for A and B (default: host and model).");
    private final Supplier<Integer> level = syntax.option(
            "-l --log-level", "LEVEL", Integer.class, 2, "The logs to compare: 2 (default), 1, or 0 for none.");
    private final Supplier<Long> logLimit = syntax.option(
            "--log-limit",
            "INSNS",
            Long.class,
            100_000L,
            "Compare no logs past this many processed instructions (default: 100000).");
    private final Supplier<Optional<Path>> logFolder =
            syntax.optional("--log-dir", "DIR", Path.class, "Write the logs to DIR/a and DIR/b.");
    private final Supplier<Boolean> onlyDifferences =
            syntax.flag("--only-differences", "Leave out the programs on which the two agree.");
    private final Supplier<Listing.Format> format = listingFormat();
    private final RunFlags flags = new RunFlags(syntax);

    CompareCommand() {
        super("compare", "Compare the verdicts, statistics and logs of two targets.");
    }

    @Override
    public Integer call() {
        List<Target> targets = flags.targets(names.get().isEmpty() ? List.of("host", "model") : names.get());
        refuseIf(targets.size() != 2, "compare takes --on twice, or not at all");
        RunFlags.requireAtLeast(0, logLimit.get(), "--log-limit");
        Workload workload = flags.workload(files.get());
        RunOptions options = flags.runOptions();
        Console console = flags.console();
        try (Session a = Session.open(targets.get(0), options);
                Session b = openSecond(targets.get(1), options)) {
            Optional<LogFolder> folder = logFolder.get().map(LogFolder::new);
            Compare compare = new Compare(a, b, RunFlags.logLevel(level.get()), logLimit.get(), folder);
            List<Agreement> agreements = compare.run(workload, console);
            if (agreements.isEmpty() && !console.sawBadInput()) {
                console.problem(new BadInputException("no program was loaded; check the files and the filters"));
            }
            CompareReport report = new CompareReport(compare, agreements, onlyDifferences.get());
            console.print(
                    switch (format.get()) {
                        case TABLE -> report.table();
                        case CSV -> report.csv();
                        case JSON -> report.json();
                    });
            for (Session session : List.of(a, b)) {
                session.unavailable()
                        .ifPresent(why -> console.note(session.target().name() + ": " + why));
            }
            return ExitStatus.of(
                    console.sawBadInput(),
                    agreements.stream().anyMatch(Agreement::differs),
                    agreements.stream().anyMatch(row -> row.level() == Agreement.Level.NO_ANSWER));
        }
    }

    /** Where there is no Linux to model, the default falls back on the newest series. */
    private Session openSecond(Target target, RunOptions options) {
        Session session = Session.open(target, options);
        if (!names.get().isEmpty() || session.unavailable().isEmpty()) {
            return session;
        }
        session.close();
        return Session.open(flags.target("model:" + ModelKernel.series().getLast()), options);
    }
}
