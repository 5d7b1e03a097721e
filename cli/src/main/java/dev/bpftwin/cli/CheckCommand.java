package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.result.ResultFiles;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.veristat.Check;
import dev.bpftwin.matrix.internal.veristat.Listing;
import dev.bpftwin.matrix.internal.veristat.Stat;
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

/** {@code bpftwin check}. */
@Command(name = "check", description = "Load programs on one target. Takes veristat's flags, and writes its output.")
final class CheckCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "BPF objects, .c or .s files, or @list.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--on",
            paramLabel = "TARGET",
            description = "host (default), model, model:6.12, vm:debian/6.1, ...")
    List<String> targets = new ArrayList<>();

    @Option(
            names = {"-e", "--emit"},
            paramLabel = "COLUMNS",
            description = "The columns, as in file,prog,verdict,insns,stage,errno,reason.")
    List<String> emit = new ArrayList<>();

    @Option(
            names = {"-s", "--sort"},
            paramLabel = "COLUMNS",
            description = "The order; a last ^ ascends and a last v descends.")
    List<String> sort = new ArrayList<>();

    @Option(
            names = {"-n", "--top-n"},
            paramLabel = "N",
            description = "Show only the first N rows.")
    int top;

    @Option(
            names = {"-o", "--output-format"},
            paramLabel = "FORMAT",
            description = "table (default), csv or json.")
    Listing.Format format = Listing.Format.TABLE;

    @Option(
            names = {"-v", "--verbose", "-d", "--debug"},
            description = "Print each verifier log, and the loader's warnings.")
    boolean verbose;

    @Option(
            names = {"-l", "--log-level"},
            paramLabel = "LEVEL",
            description = "1 for the path to a rejection (default), 2 for every path.")
    int level;

    @Option(names = "--log-size", paramLabel = "BYTES", description = "The log buffer (default: as large as needed).")
    int logSize;

    @Option(names = "--log-fixed", description = "Keep the start of a log that does not fit, not its end.")
    boolean logFixed;

    @Option(names = "--log-dir", paramLabel = "DIR", description = "Write each raw log to DIR/FILE/PROGRAM.log.")
    @Nullable
    Path logFolder;

    @Option(
            names = {"-S", "--top-src-lines"},
            paramLabel = "N",
            description = "Print the N source lines that each log names most.")
    int topSourceLines;

    @Option(
            names = {"-C", "--compare"},
            description = "Compare two files of results, and load nothing.")
    boolean compare;

    @Option(
            names = {"-R", "--replay"},
            description = "Show a file of results again, and load nothing.")
    boolean replay;

    @Option(names = "--exit-zero", description = "Exit with 0 whatever the verdicts are, as veristat does.")
    boolean exitZero;

    @Mixin
    RunFlags flags = new RunFlags();

    @Override
    public Integer call() {
        RunFlags.requireAtLeast(0, top, "--top-n");
        RunFlags.requireAtLeast(0, logSize, "--log-size");
        RunFlags.requireAtLeast(0, topSourceLines, "--top-src-lines");
        refuseIf(verbose && flags.quiet, "--verbose and --quiet exclude each other");
        refuseIf(compare && replay, "--compare and --replay exclude each other");
        refuseIf(targets.size() > 1, "check takes one target; compare takes two, and matrix any number");
        Listing listing = new Listing(format, Stat.parseAll(emit), Stat.parseAll(sort), flags.filters(), top);
        if (!compare && !replay) {
            return load(listing);
        }
        List<Path> paths = RunFlags.paths(files);
        refuseIf(compare && paths.size() != 2, "--compare takes two files of results");
        refuseIf(replay && paths.size() != 1, "--replay takes one file of results");
        List<Result> first = ResultFiles.read(paths.getFirst());
        flags.console()
                .print(replay ? listing.of(first, false) : listing.comparing(first, ResultFiles.read(paths.get(1))));
        return ExitStatus.OK;
    }

    private int load(Listing listing) {
        Check.Logging logging = new Check.Logging(
                verbose,
                RunFlags.logLevel(level),
                logSize,
                logFixed,
                topSourceLines,
                Optional.ofNullable(logFolder).map(LogFolder::new));
        Workload workload = flags.workload(files, listing.filters());
        String target = targets.isEmpty() ? "host" : targets.getFirst();
        try (Session session = Session.require(flags.target(target), flags.runOptions())) {
            List<Result> results = new Check(session, listing, logging, flags.console()).run(workload, flags.quiet);
            return ExitStatus.of(
                    flags.console().sawBadInput(),
                    !exitZero && results.stream().anyMatch(result -> result.answer() == Answer.FAILURE),
                    !exitZero
                            && results.stream()
                                    .anyMatch(result -> !result.answer().isVerdict()));
        }
    }

    static void refuseIf(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }
}
