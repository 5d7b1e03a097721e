package dev.bpftwin.cli;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Format;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.check.Check;
import dev.bpftwin.matrix.check.CheckReport;
import dev.bpftwin.matrix.check.Listing;
import dev.bpftwin.matrix.check.Load;
import dev.bpftwin.text.Escape;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** {@code bpftwin check}. */
final class CheckCommand extends Command {
    private static final int MAX_REASONS = 20;

    private final Supplier<List<String>> files = syntax.operands("FILE", 1, "BPF objects, .c or .s files, or @list.");
    private final Supplier<List<String>> targets =
            syntax.repeated("--on", "TARGET", String.class, "host (default), model, model:6.12, vm:debian/6.1, ...");
    private final Supplier<List<String>> emit = syntax.repeated(
            "-e --emit", "COLUMNS", String.class, "The columns, as in file,prog,verdict,insns,stage,errno,reason.");
    private final Supplier<List<String>> sort =
            syntax.repeated("-s --sort", "COLUMNS", String.class, "The order; a last ^ ascends and a last v descends.");
    private final Supplier<Integer> top =
            syntax.option("-n --top-n", "N", Integer.class, 0, "Show only the first N rows.");
    private final Supplier<Format> format = listingFormat();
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
        Listing listing = Listing.builder()
                .format(format.get())
                .columns(String.join(",", emit.get()))
                .sortBy(String.join(",", sort.get()))
                .filters(flags.filters())
                .top(top.get())
                .build();
        return compare.get() || replay.get() ? showStored(listing) : load(listing);
    }

    private int showStored(Listing listing) {
        List<Path> paths = Lists.paths(files.get());
        refuseIf(compare.get() && paths.size() != 2, "--compare takes two files of results");
        refuseIf(replay.get() && paths.size() != 1, "--replay takes one file of results");
        List<Result> first = Listing.read(paths.getFirst());
        flags.console()
                .print(
                        replay.get()
                                ? listing.render(first)
                                : listing.renderComparison(first, Listing.read(paths.get(1))));
        return ExitStatus.OK;
    }

    private int load(Listing listing) {
        Check check = check();
        Workload workload = flags.workload(files.get(), listing.programs());
        CheckReport report = check.run(
                workload,
                flags.target(targets.get().isEmpty() ? "host" : targets.get().getFirst()));
        Console console = flags.console();
        console.print(listing.render(report));
        if (!flags.quiet()
                && report.results().isEmpty()
                && report.objectResults().isEmpty()
                && !console.sawBadInput()) {
            console.remark("no program was loaded; check the files and the filters");
        }
        if (!flags.quiet() && !listing.showsReasons()) {
            tellReasons(report.results(), Answer.FAILURE, Answer.UNDECIDED);
        }
        if (!listing.showsReasons()) {
            // Even when quiet: nothing else tells a program that was not attached from one that was.
            tellReasons(report.results(), Answer.SUCCESS);
        }
        // No row shows these, so they are told even in a quiet run. Unchecked code has been remarked on already.
        report.objectResults().stream()
                .filter(result -> result.answer() != Answer.UNDECIDED || result.has(Column.STAGE))
                .forEach(result -> console.remark(result.summary()));
        return ExitStatus.of(
                console.sawBadInput(),
                exitZero.get()
                        ? List.of()
                        : Stream.concat(report.results().stream(), report.objectResults().stream())
                                .map(Result::answer)
                                .toList());
    }

    private Check check() {
        int fixed = logFixed.get() ? LogRequest.FIXED : 0;
        int usual = topSourceLines.get() > 0 && !verbose.get() ? LogRequest.VERBOSE : LogRequest.BASIC;
        Check.Builder check =
                Check.builder().log(new LogRequest((level.get() == 0 ? usual : level.get()) | fixed, logSize.get()));
        logFolder.get().ifPresent(check::logFolder);
        if (verbose.get() || topSourceLines.get() > 0) {
            check.onLoad(this::show);
        } else if (logFolder.get().isEmpty()) {
            // Writing a log slows the verifier severalfold, and nothing would show this one.
            check.log(LogRequest.level(fixed));
        }
        return check.build();
    }

    private void show(Load load) {
        Console console = flags.console();
        Result result = load.result();
        if (verbose.get()) {
            load.warnings().forEach(warning -> console.remarkOnce(result.name().file() + ": " + warning));
            console.println("PROCESSING "
                    + Escape.line(load.file() + "/" + result.name().program()) + ", DURATION US: "
                    + result.text(Column.DURATION) + ", VERDICT: "
                    + result.answer().word() + ", VERIFIER LOG:\n" + load.log().text());
        }
        if (topSourceLines.get() > 0) {
            console.print(load.topSourceLines(topSourceLines.get()));
        }
    }

    private void tellReasons(List<Result> results, Answer... answers) {
        List<Result> told = results.stream()
                .filter(result -> List.of(answers).contains(result.answer())
                        && !result.reason().isEmpty())
                .toList();
        told.stream().limit(MAX_REASONS).forEach(result -> flags.console().remark(result.summary()));
        if (told.size() > MAX_REASONS) {
            flags.console()
                    .remark("and " + (told.size() - MAX_REASONS) + " more; -e file,prog,verdict,reason lists all");
        }
    }
}
