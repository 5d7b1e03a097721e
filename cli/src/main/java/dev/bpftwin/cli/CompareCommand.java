package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.compare.Agreement;
import dev.bpftwin.matrix.internal.compare.Compare;
import dev.bpftwin.matrix.internal.compare.CompareReport;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.text.Console;
import dev.bpftwin.matrix.internal.veristat.Listing;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bpftwin compare}. */
@Command(name = "compare", description = "Compare the verdicts, statistics and logs of two targets.")
final class CompareCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "BPF objects, .c or .s files, or @list.")
    List<String> files = new ArrayList<>();

    @Option(names = "--on", paramLabel = "TARGET", description = "Twice, for A and B (default: host and model).")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-l", "--log-level"},
            paramLabel = "LEVEL",
            description = "The logs to compare: 2 (default), 1, or 0 for none.")
    int level = 2;

    @Option(
            names = "--log-limit",
            paramLabel = "INSNS",
            description = "Compare no logs past this many processed instructions (default: 100000).")
    long logLimit = 100_000;

    @Option(names = "--log-dir", paramLabel = "DIR", description = "Write the logs to DIR/a and DIR/b.")
    @Nullable
    Path logFolder;

    @Option(names = "--only-differences", description = "Leave out the programs on which the two agree.")
    boolean onlyDifferences;

    @Option(
            names = {"-o", "--output-format"},
            paramLabel = "FORMAT",
            description = "table (default), csv or json.")
    Listing.Format format = Listing.Format.TABLE;

    @Mixin
    RunFlags flags = new RunFlags();

    @Override
    public Integer call() {
        List<Target> targets = flags.targets(names.isEmpty() ? List.of("host", "model") : names);
        CheckCommand.refuseIf(targets.size() != 2, "compare takes --on twice, or not at all");
        RunFlags.requireAtLeast(0, logLimit, "--log-limit");
        Workload workload = flags.workload(files);
        RunOptions options = flags.runOptions();
        Console console = flags.console();
        try (Session a = Session.open(targets.get(0), options);
                Session b = openSecond(targets.get(1), options)) {
            Optional<LogFolder> folder = Optional.ofNullable(logFolder).map(LogFolder::new);
            Compare compare = new Compare(a, b, RunFlags.logLevel(level), logLimit, folder);
            List<Agreement> agreements = compare.run(workload, console);
            if (agreements.isEmpty() && !console.sawBadInput()) {
                console.problem(new BadInputException("no program was loaded; check the files and the filters"));
            }
            CompareReport report = new CompareReport(compare, agreements, onlyDifferences);
            console.print(
                    switch (format) {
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
        if (!names.isEmpty() || session.unavailable().isEmpty()) {
            return session;
        }
        session.close();
        return Session.open(flags.target("model:" + ModelKernel.series().getLast()), options);
    }
}
