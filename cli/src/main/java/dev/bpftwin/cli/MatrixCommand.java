package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.grid.Cell;
import dev.bpftwin.matrix.grid.Grid;
import dev.bpftwin.matrix.grid.Matrix;
import dev.bpftwin.matrix.grid.MatrixFile;
import dev.bpftwin.matrix.grid.ReportFormat;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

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
        refuseIf(resume.get() && results.get().isEmpty(), "--resume needs --results");
        List<ReportFormat> formats =
                reports.get().stream().map(ReportFormat::of).toList();
        MatrixFile file = matrixFile();
        Matrix matrix = matrix(file);
        Grid grid = merge.get() ? merge(matrix) : run(matrix, file);
        Console console = flags.console();
        console.print(grid.render(format.get()));
        for (int i = 0; i < reports.get().size(); i++) {
            try {
                TextFiles.write(reports.get().get(i), grid.render(formats.get(i)));
            } catch (BadInputException e) {
                console.problem(e);
            }
        }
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

    private Matrix matrix(MatrixFile file) {
        Matrix.Builder matrix = Matrix.builder()
                .file(file)
                .threshold(threshold.get())
                .logLevel(level.get())
                .resume(resume.get());
        baseline.get().ifPresent(matrix::baseline);
        logFolder.get().ifPresent(matrix::logFolder);
        shard.get().ifPresent(matrix::shard);
        results.get().ifPresent(matrix::resultsFile);
        return matrix.build();
    }

    private Grid merge(Matrix matrix) {
        refuseIf(files.get().isEmpty(), "--merge needs the files that --results wrote");
        refuseIf(
                !names.get().isEmpty()
                        || results.get().isPresent()
                        || shard.get().isPresent(),
                "--merge takes no --on, --results or --shard");
        return matrix.merge(Lists.paths(files.get()), ProgramFilter.parse(flags.filters()), flags.console());
    }

    private Grid run(Matrix matrix, MatrixFile file) {
        TargetOptions options = flags.targetOptions(file);
        Workload workload = flags.workload(files.get());
        // An empty list must not fall back on the matrix file's objects.
        refuseIf(
                !files.get().isEmpty() && workload.files().isEmpty(),
                "no file was given: name some, or list objects in " + MatrixFile.USUAL);
        if (names.get().isEmpty()) {
            return matrix.run(workload, file.targets(options));
        }
        return matrix.run(
                workload,
                Lists.targetNames(names.get()).stream()
                        .map(name -> Target.parse(name, options))
                        .toList());
    }
}
