package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.grid.Cell;
import dev.bpftwin.matrix.internal.grid.Grid;
import dev.bpftwin.matrix.internal.grid.Journal;
import dev.bpftwin.matrix.internal.grid.Judge;
import dev.bpftwin.matrix.internal.grid.MatrixFile;
import dev.bpftwin.matrix.internal.grid.MatrixRun;
import dev.bpftwin.matrix.internal.grid.Shard;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.report.ReportFormat;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.result.ResultFiles;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.text.Console;
import dev.bpftwin.matrix.internal.text.TextFiles;
import dev.bpftwin.matrix.internal.veristat.Filters;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bpftwin matrix}. */
@Command(name = "matrix", description = "Load programs on several targets, and report on programs by kernels.")
final class MatrixCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description = "BPF objects, .c or .s files, or @list; with --merge, results files.")
    List<String> files = new ArrayList<>();

    @Option(names = "--on", paramLabel = "TARGET", description = "A target, or @list. Give it once for each.")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The matrix file (default: bpftwin.yaml, if it is there).")
    @Nullable
    Path config;

    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description = "Fail only on what is worse than in these results.")
    @Nullable
    Path baseline;

    @Option(
            names = "--threshold",
            paramLabel = "PERCENT",
            description = "How far an instruction count may exceed the baseline's (default: 10).")
    double threshold = 10;

    @Option(
            names = {"-o", "--output-format"},
            paramLabel = "FORMAT",
            description = "table (default), json, csv, junit, markdown or html.")
    ReportFormat format = ReportFormat.TABLE;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Also write a report, in the format that its name says: .html, .md, .xml, .json, .csv, .txt.")
    List<Path> reports = new ArrayList<>();

    @Option(names = "--results", paramLabel = "FILE", description = "Write results here as they arrive.")
    @Nullable
    Path results;

    @Option(names = "--resume", description = "Keep what --results has for objects that have not changed.")
    boolean resume;

    @Option(names = "--shard", paramLabel = "I/N", description = "Run only the I-th of N parts.")
    @Nullable
    String shard;

    @Option(names = "--merge", description = "Report on the results files of earlier runs, and load nothing.")
    boolean merge;

    @Option(
            names = {"-l", "--log-level"},
            paramLabel = "LEVEL",
            description = "Keep the logs of rejections (1, the default), of all programs (2), or none (0).")
    int level = 1;

    @Option(names = "--log-dir", paramLabel = "DIR", description = "Write whole logs to DIR/TARGET/FILE/PROGRAM.log.")
    @Nullable
    Path logFolder;

    @Option(names = "--exit-zero", description = "Exit with 0 whatever the verdicts are.")
    boolean exitZero;

    @Mixin
    RunFlags flags = new RunFlags();

    @Override
    public Integer call() {
        CheckCommand.refuseIf(!(threshold >= 0), "--threshold must be 0 or more");
        CheckCommand.refuseIf(level < 0 || level > 2, "the log level must be 0, 1 or 2");
        CheckCommand.refuseIf(resume && results == null, "--resume needs --results");
        List<ReportFormat> formats = reports.stream().map(ReportFormat::of).toList();
        MatrixFile file = matrixFile();
        Judge judge = new Judge(file.expectations(), readBaseline(), threshold);
        Grid grid = merge ? merge(judge) : run(file, judge);
        Console console = flags.console();
        console.print(format.render(grid));
        for (int i = 0; i < reports.size(); i++) {
            try {
                TextFiles.write(reports.get(i), formats.get(i).render(grid));
            } catch (BadInputException e) {
                console.problem(e);
            }
        }
        grid.targets().stream()
                .filter(target -> judge.baselineLacks(target.name()))
                .forEach(target -> console.note("the baseline has nothing for " + target.name()));
        return ExitStatus.of(
                console.sawBadInput(),
                !exitZero && grid.count(Cell.Status.FAILED) > 0,
                !exitZero
                        && (grid.count(Cell.Status.NO_ANSWER) > 0
                                || !grid.gaps().isEmpty()));
    }

    private MatrixFile matrixFile() {
        if (config != null) {
            return MatrixFile.read(config);
        }
        return Files.exists(MatrixFile.USUAL) ? MatrixFile.read(MatrixFile.USUAL) : MatrixFile.EMPTY;
    }

    private List<Result> readBaseline() {
        return baseline == null ? List.of() : ResultFiles.read(baseline);
    }

    private Grid merge(Judge judge) {
        CheckCommand.refuseIf(files.isEmpty(), "--merge needs the files that --results wrote");
        CheckCommand.refuseIf(
                !names.isEmpty() || results != null || shard != null, "--merge takes no --on, --results or --shard");
        Journal.Merged merged = Journal.merge(RunFlags.paths(files));
        Filters filters = flags.filters().namesOnly();
        List<Result> wanted = merged.results().stream()
                .filter(result ->
                        filters.wants(result.name().file(), result.name().program()))
                .toList();
        return Grid.of(merged.targets(), wanted, judge, merged.gaps());
    }

    private Grid run(MatrixFile file, Judge judge) {
        if (flags.capabilities == null) {
            flags.capabilities = file.capabilities().orElse(null);
        }
        Map<String, Target> targets = new LinkedHashMap<>();
        for (String name : names.isEmpty() ? file.targets() : TextFiles.expand(names)) {
            targets.put(name.strip(), flags.target(names.isEmpty() ? file.locate(name) : name));
        }
        CheckCommand.refuseIf(
                targets.isEmpty(), "no target was given: use --on, or list targets in " + MatrixFile.USUAL);
        List<String> order = List.copyOf(targets.keySet());
        Workload workload = workload(file);
        Shard part = shard == null ? Shard.ALL : Shard.parse(shard);
        RunOptions options = flags.runOptions();
        MatrixRun.Settings settings = new MatrixRun.Settings(
                options,
                level,
                part,
                flags.fingerprint(),
                Optional.ofNullable(results).map(path -> Journal.start(path, resume, order, part)),
                Optional.ofNullable(logFolder).map(LogFolder::new));
        List<Result> found = new MatrixRun(workload, settings, flags.console()).run(targets);
        if (found.isEmpty() && part.equals(Shard.ALL) && !flags.console().sawBadInput()) {
            flags.console().problem(new BadInputException("no program was loaded; check the files and the filters"));
        }
        return Grid.of(order, found, judge, flags.console().problems());
    }

    private Workload workload(MatrixFile file) {
        List<Path> paths = files.isEmpty() ? file.paths() : RunFlags.paths(files);
        CheckCommand.refuseIf(paths.isEmpty(), "no file was given: name some, or list objects in " + MatrixFile.USUAL);
        List<Preset> given = flags.presets();
        List<Input> inputs = Input.of(
                paths,
                name -> Stream.concat(file.presetsOf(name).stream(), given.stream())
                        .toList(),
                flags.clang());
        List<String> unused =
                file.unusedPresets(inputs.stream().map(Input::name).toList());
        CheckCommand.refuseIf(files.isEmpty() && !unused.isEmpty(), "no object matches the presets for " + unused);
        List<String> filters = Stream.concat(file.filters().stream(), TextFiles.expand(flags.filters).stream())
                .toList();
        return new Workload(inputs, Filters.parse(filters).namesOnly());
    }
}
