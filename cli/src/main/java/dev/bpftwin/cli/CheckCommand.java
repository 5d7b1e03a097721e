package dev.bpftwin.cli;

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
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin check}. */
final class CheckCommand extends Command {
    private final Supplier<List<String>> files = syntax.operands("FILE", 1, "BPF objects, .c or .s files, or @list.");
    private final Supplier<List<String>> targets =
            syntax.repeated("--on", "TARGET", String.class, "host (default), model, model:6.12, vm:debian/6.1, ...");
    private final Supplier<List<String>> emit = syntax.repeated(
            "-e --emit", "COLUMNS", String.class, "The columns, as in file,prog,verdict,insns,stage,errno,reason.");
    private final Supplier<List<String>> sort =
            syntax.repeated("-s --sort", "COLUMNS", String.class, "The order; a last ^ ascends and a last v descends.");
    private final Supplier<Integer> top =
            syntax.option("-n --top-n", "N", Integer.class, 0, "Show only the first N rows.");
    private final Supplier<Listing.Format> format = listingFormat();
    private final Supplier<Boolean> verbose =
            syntax.flag("-v --verbose -d --debug", "Print each verifier log, and the loader's warnings.");
    private final Supplier<Integer> level = syntax.option(
            "-l --log-level", "LEVEL", Integer.class, 0, "1 for the path to a rejection (default), 2 for every path.");
    private final Supplier<Integer> logSize =
            syntax.option("--log-size", "BYTES", Integer.class, 0, "The log buffer (default: as large as needed).");
    private final Supplier<Boolean> logFixed =
            syntax.flag("--log-fixed", "Keep the start of a log that does not fit, not its end.");
    private final Supplier<Optional<Path>> logFolder =
            syntax.optional("--log-dir", "DIR", Path.class, "Write each raw log to DIR/FILE/PROGRAM.log.");
    private final Supplier<Integer> topSourceLines = syntax.option(
            "-S --top-src-lines", "N", Integer.class, 0, "Print the N source lines that each log names most.");
    private final Supplier<Boolean> compare =
            syntax.flag("-C --compare", "Compare two files of results, and load nothing.");
    private final Supplier<Boolean> replay =
            syntax.flag("-R --replay", "Show a file of results again, and load nothing.");
    private final Supplier<Boolean> exitZero =
            syntax.flag("--exit-zero", "Exit with 0 whatever the verdicts are, as veristat does.");
    private final RunFlags flags = new RunFlags(syntax);

    CheckCommand() {
        super("check", "Load programs on one target. Takes veristat's flags, and writes its output.");
    }

    @Override
    public Integer call() {
        RunFlags.requireAtLeast(0, top.get(), "--top-n");
        RunFlags.requireAtLeast(0, logSize.get(), "--log-size");
        RunFlags.requireAtLeast(0, topSourceLines.get(), "--top-src-lines");
        refuseIf(verbose.get() && flags.quiet(), "--verbose and --quiet exclude each other");
        refuseIf(compare.get() && replay.get(), "--compare and --replay exclude each other");
        refuseIf(targets.get().size() > 1, "check takes one target; compare takes two, and matrix any number");
        Listing listing = new Listing(
                format.get(), Stat.parseAll(emit.get()), Stat.parseAll(sort.get()), flags.filters(), top.get());
        if (!compare.get() && !replay.get()) {
            return load(listing);
        }
        List<Path> paths = RunFlags.paths(files.get());
        refuseIf(compare.get() && paths.size() != 2, "--compare takes two files of results");
        refuseIf(replay.get() && paths.size() != 1, "--replay takes one file of results");
        List<Result> first = ResultFiles.read(paths.getFirst());
        flags.console()
                .print(
                        replay.get()
                                ? listing.of(first, false)
                                : listing.comparing(first, ResultFiles.read(paths.get(1))));
        return ExitStatus.OK;
    }

    private int load(Listing listing) {
        Check.Logging logging = new Check.Logging(
                verbose.get(),
                RunFlags.logLevel(level.get()),
                logSize.get(),
                logFixed.get(),
                topSourceLines.get(),
                logFolder.get().map(LogFolder::new));
        Workload workload = flags.workload(files.get(), listing.filters());
        String target = targets.get().isEmpty() ? "host" : targets.get().getFirst();
        try (Session session = Session.require(flags.target(target), flags.runOptions())) {
            List<Result> results = new Check(session, listing, logging, flags.console()).run(workload, flags.quiet());
            return ExitStatus.of(
                    flags.console().sawBadInput(),
                    !exitZero.get() && results.stream().anyMatch(result -> result.answer() == Answer.FAILURE),
                    !exitZero.get()
                            && results.stream()
                                    .anyMatch(result -> !result.answer().isVerdict()));
        }
    }
}
