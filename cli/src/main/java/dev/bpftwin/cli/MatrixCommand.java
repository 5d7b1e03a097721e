package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.internal.grid.Cell;
import dev.bpftwin.matrix.internal.grid.Grid;
import dev.bpftwin.matrix.internal.grid.Journal;
import dev.bpftwin.matrix.internal.grid.Judge;
import dev.bpftwin.matrix.internal.grid.MatrixFile;
import dev.bpftwin.matrix.internal.grid.MatrixRun;
import dev.bpftwin.matrix.internal.grid.Shard;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.report.ReportFormat;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.result.ResultFiles;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.veristat.Filters;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** {@code bpftwin matrix}. */
final class MatrixCommand extends Command {
    private final Supplier<List<String>> files =
            syntax.operands("FILE", 0, "BPF objects, .c or .s files, or @list; with --merge, results files.");
    private final Supplier<List<String>> names =
            syntax.repeated("--on", "TARGET", String.class, "A target, or @list. Give it once for each.");
    private final Supplier<Optional<Path>> config = syntax.optional(
            "-c --config", "FILE", Path.class, "The matrix file (default: bpftwin.yaml, if it is there).");
    private final Supplier<Optional<Path>> baseline =
            syntax.optional("--baseline", "FILE", Path.class, "Fail only on what is worse than in these results.");
    private final Supplier<Double> threshold = syntax.option(
            "--threshold",
            "PERCENT",
            Double.class,
            10.0,
            "How far an instruction count may exceed the baseline's (default: 10).");
    private final Supplier<ReportFormat> format = syntax.option(
            "-o --output-format",
            "FORMAT",
            ReportFormat.class,
            ReportFormat.TABLE,
            "table (default), json, csv, junit, markdown or html.");
    private final Supplier<List<Path>> reports = syntax.repeated(
            "--report",
            "FILE",
            Path.class,
            "Also write a report, in the format that its name says: .html, .md, .xml, .json, .csv, .txt.");
    private final Supplier<Optional<Path>> results =
            syntax.optional("--results", "FILE", Path.class, "Write results here as they arrive.");
    private final Supplier<Boolean> resume =
            syntax.flag("--resume", "Keep what --results has for objects that have not changed.");
    private final Supplier<Optional<String>> shard =
            syntax.optional("--shard", "I/N", String.class, "Run only the I-th of N parts.");
    private final Supplier<Boolean> merge =
            syntax.flag("--merge", "Report on the results files of earlier runs, and load nothing.");
    private final Supplier<Integer> level = syntax.option(
            "-l --log-level",
            "LEVEL",
            Integer.class,
            1,
            "Keep the logs of rejections (1, the default), of all programs (2), or none (0).");
    private final Supplier<Optional<Path>> logFolder =
            syntax.optional("--log-dir", "DIR", Path.class, "Write whole logs to DIR/TARGET/FILE/PROGRAM.log.");
    private final Supplier<Boolean> exitZero = syntax.flag("--exit-zero", "Exit with 0 whatever the verdicts are.");
    private final RunFlags flags = new RunFlags(syntax);

    MatrixCommand() {
        super("matrix", "Load programs on several targets, and report on programs by kernels.");
    }

    @Override
    public Integer call() {
        refuseIf(!(threshold.get() >= 0), "--threshold must be 0 or more");
        refuseIf(level.get() < 0 || level.get() > 2, "the log level must be 0, 1 or 2");
        refuseIf(resume.get() && results.get().isEmpty(), "--resume needs --results");
        List<ReportFormat> formats =
                reports.get().stream().map(ReportFormat::of).toList();
        MatrixFile file = matrixFile();
        Judge judge = new Judge(file.expectations(), readBaseline(), threshold.get());
        Grid grid = merge.get() ? merge(judge) : run(file, judge);
        Console console = flags.console();
        console.print(format.get().render(grid));
        for (int i = 0; i < reports.get().size(); i++) {
            try {
                TextFiles.write(reports.get().get(i), formats.get(i).render(grid));
            } catch (BadInputException e) {
                console.problem(e);
            }
        }
        grid.targets().stream()
                .filter(target -> judge.baselineLacks(target.name()))
                .forEach(target -> console.note("the baseline has nothing for " + target.name()));
        return ExitStatus.of(
                console.sawBadInput(),
                !exitZero.get() && grid.count(Cell.Status.FAILED) > 0,
                !exitZero.get()
                        && (grid.count(Cell.Status.NO_ANSWER) > 0
                                || !grid.gaps().isEmpty()));
    }

    private MatrixFile matrixFile() {
        return config.get()
                .or(() -> Optional.of(MatrixFile.USUAL).filter(Files::exists))
                .map(MatrixFile::read)
                .orElse(MatrixFile.EMPTY);
    }

    private List<Result> readBaseline() {
        List<Result> earlier = baseline.get().map(ResultFiles::read).orElse(List.of());
        if (earlier.stream().noneMatch(result -> result.has(Column.INSNS))) {
            baseline.get().ifPresent(file -> flags.console().note(file + " has no instruction counts to hold to"));
        }
        return earlier;
    }

    private Grid merge(Judge judge) {
        refuseIf(files.get().isEmpty(), "--merge needs the files that --results wrote");
        refuseIf(
                !names.get().isEmpty()
                        || results.get().isPresent()
                        || shard.get().isPresent(),
                "--merge takes no --on, --results or --shard");
        Journal.Merged merged = Journal.merge(RunFlags.paths(files.get()), flags.console()::problem);
        Filters filters = flags.filters().namesOnly();
        List<Result> wanted = merged.results().stream()
                .filter(result ->
                        filters.wants(result.name().file(), result.name().program()))
                .toList();
        return Grid.of(merged.targets(), wanted, judge, merged.gaps());
    }

    private Grid run(MatrixFile file, Judge judge) {
        flags.defaultCapabilities(file.capabilities());
        Map<String, Target> targets = new LinkedHashMap<>();
        for (String name : names.get().isEmpty() ? file.targets() : TextFiles.expand(names.get())) {
            targets.put(TargetName.of(name).spelling(), flags.target(names.get().isEmpty() ? file.locate(name) : name));
        }
        refuseIf(targets.isEmpty(), "no target was given: use --on, or list targets in " + MatrixFile.USUAL);
        List<String> order = List.copyOf(targets.keySet());
        Workload workload = workload(file);
        Shard part = shard.get().map(Shard::parse).orElse(Shard.ALL);
        RunOptions options = flags.runOptions();
        MatrixRun.Settings settings = new MatrixRun.Settings(
                options,
                level.get(),
                part,
                flags.fingerprint(),
                results.get().map(path -> Journal.start(path, resume.get(), order, part)),
                logFolder.get().map(LogFolder::new));
        List<Result> found = new MatrixRun(workload, settings, flags.console()).run(targets);
        if (found.isEmpty() && part.equals(Shard.ALL) && !flags.console().sawBadInput()) {
            flags.console().problem(new BadInputException("no program was loaded; check the files and the filters"));
        }
        return Grid.of(order, found, judge, flags.console().problems());
    }

    private Workload workload(MatrixFile file) {
        List<Path> paths = files.get().isEmpty() ? file.paths(flags.console()::problem) : RunFlags.paths(files.get());
        refuseIf(paths.isEmpty(), "no file was given: name some, or list objects in " + MatrixFile.USUAL);
        List<Preset> given = flags.presets();
        List<Input> inputs = Input.of(
                paths,
                name -> Stream.concat(file.presetsOf(name).stream(), given.stream())
                        .toList(),
                flags.clang());
        List<String> unused =
                file.unusedPresets(inputs.stream().map(Input::name).toList());
        refuseIf(files.get().isEmpty() && !unused.isEmpty(), "no object matches the presets for " + unused);
        List<String> filters = Stream.concat(file.filters().stream(), flags.filterTexts().stream())
                .toList();
        return new Workload(inputs, Filters.parse(filters).namesOnly());
    }
}
