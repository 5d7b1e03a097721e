package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Listener;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.format.ResultFiles;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.Remarks;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Loads every program on every target, and judges the results. Immutable. */
public final class Matrix {
    /** Runs it all, and expects every program to be accepted. */
    public static final Matrix DEFAULT = builder().build();

    private final MatrixFile file;
    private final Optional<Path> baseline;
    private final double threshold;
    private final int logLevel;
    private final Optional<LogFolder> logFolder;
    private final Shard shard;
    private final Optional<Path> resultsFile;
    private final boolean resume;

    private Matrix(Builder builder) {
        file = builder.file;
        baseline = builder.baseline;
        threshold = builder.threshold;
        logLevel = builder.logLevel;
        logFolder = builder.logFolder;
        shard = builder.shard;
        resultsFile = builder.resultsFile;
        resume = builder.resume;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Runs on several targets at once. One that cannot be opened gives cells without an answer. */
    public Grid run(Workload workload, List<Target> targets) {
        Map<String, Target> named = new LinkedHashMap<>();
        targets.forEach(target -> named.put(TargetName.of(target.name()).spelling(), target));
        return run(workload, named);
    }

    /** Runs on targets that go by other names in reports, as {@link MatrixFile#targets} gives them, in their order. */
    public Grid run(Workload workload, Map<String, Target> targets) {
        Remarks remarks = new Remarks(workload.listener());
        Judge judge = judge(remarks);
        if (targets.isEmpty()) {
            throw new BadInputException("no target was given: use --on, or list targets in " + MatrixFile.USUAL);
        }
        List<String> order = List.copyOf(targets.keySet());
        Inputs inputs = file.inputs(workload, remarks);
        Optional<Journal> journal = resultsFile.map(path -> Journal.start(path, resume, order, shard));
        List<Result> results = new MatrixRun(
                        workload, inputs, new MatrixRun.Settings(logLevel, shard, journal, logFolder))
                .run(targets);
        if (results.isEmpty() && shard.equals(Shard.ALL)) {
            remarks.nothingWasLoaded();
        }
        return grid(order, results, judge, remarks.problems(), remarks.caveats(), remarks);
    }

    /**
     * Judges the {@linkplain Builder#resultsFile results files} of earlier runs together, and loads nothing. A missing
     * shard, or a run that did not finish, is a {@linkplain Grid#gaps gap}.
     */
    public Grid merge(List<Path> resultsFiles, ProgramFilter filter, Listener listener) {
        Judge judge = judge(listener);
        Journal.Merged merged = Journal.merge(resultsFiles, listener::problem);
        List<Result> wanted = merged.results().stream()
                .filter(result -> filter.wants(result.name()))
                .toList();
        return grid(merged.targets(), wanted, judge, merged.gaps(), merged.notes(), listener);
    }

    private Judge judge(Listener listener) {
        List<Result> earlier = baseline.map(ResultFiles::read).orElse(List.of());
        if (earlier.stream().noneMatch(result -> result.has(Column.INSNS))) {
            baseline.ifPresent(path -> listener.remark(path + " has no instruction counts to hold to"));
        }
        return new Judge(file.expectations(), earlier, threshold);
    }

    private static Grid grid(
            List<String> targets,
            List<Result> results,
            Judge judge,
            List<String> gaps,
            List<String> notes,
            Listener listener) {
        Grid grid = Grid.of(targets, results, judge, gaps, notes);
        grid.targets().stream()
                .filter(target -> judge.baselineLacks(target.name()))
                .forEach(target -> listener.remark("the baseline has nothing for " + target.name()));
        return grid;
    }

    /** Collects the options. */
    public static final class Builder {
        private MatrixFile file = MatrixFile.EMPTY;
        private Optional<Path> baseline = Optional.empty();
        private double threshold = 10;
        private int logLevel = 1;
        private Optional<LogFolder> logFolder = Optional.empty();
        private Shard shard = Shard.ALL;
        private Optional<Path> resultsFile = Optional.empty();
        private boolean resume;

        private Builder() {}

        /** Takes a matrix file's expected rejections, filters and presets, and its objects if the workload has no files. */
        public Builder file(MatrixFile file) {
            this.file = file;
            return this;
        }

        /** Fails only on what is worse than in a file of earlier results, in any of the forms that can be read back. */
        public Builder baseline(Path file) {
            baseline = Optional.of(file);
            return this;
        }

        /** Sets by how many percent an instruction count may exceed the baseline's; by default, 10. */
        public Builder threshold(double percent) {
            if (!(percent >= 0)) {
                throw new BadInputException("the threshold must be 0 or more");
            }
            threshold = percent;
            return this;
        }

        /** Keeps the end of the logs of rejections (1, the default), of all programs (2), or of none (0). */
        public Builder logLevel(int level) {
            if (level < 0 || level > 2) {
                throw new BadInputException("the log level must be 0, 1 or 2");
            }
            logLevel = level;
            return this;
        }

        /** Writes whole logs to {@code TARGET/FILE/PROGRAM.log} in a folder. */
        public Builder logFolder(Path folder) {
            logFolder = Optional.of(new LogFolder(folder));
            return this;
        }

        /** Runs only one part of the work, such as {@code 2/3} for the second of three. */
        public Builder shard(String part) {
            shard = Shard.parse(part);
            return this;
        }

        /** Writes results to a file as they arrive, for {@link Matrix#merge} or to resume from. */
        public Builder resultsFile(Path file) {
            resultsFile = Optional.of(file);
            return this;
        }

        /** Keeps what the results file has for objects that have not changed. */
        public Builder resume(boolean resume) {
            this.resume = resume;
            return this;
        }

        /** Returns the options as they are now. */
        public Matrix build() {
            return new Matrix(this);
        }
    }
}
