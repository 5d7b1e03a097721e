package dev.bpftwin.matrix.check;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.Limits;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Remarks;
import dev.bpftwin.matrix.internal.run.Session;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Loads each program on one target. Immutable. */
public final class Check {
    /** Keeps no logs. */
    public static final Check DEFAULT = builder().build();

    private final LogRequest log;
    private final Optional<LogFolder> logFolder;
    private final Optional<Consumer<Load>> onLoad;

    private Check(Builder builder) {
        log = builder.log;
        logFolder = builder.logFolder;
        onLoad = builder.onLoad;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    private record FileResults(List<Result> results, List<Result> ofObject, int skippedPrograms) {}

    /**
     * Opens the target, loads the programs, and closes it.
     *
     * @throws KernelUnavailableException if the target cannot be opened
     */
    public CheckReport run(Workload workload, Target target) {
        Inputs inputs = Inputs.of(workload);
        try (Session session = Session.require(target, workload)) {
            List<FileResults> files = inputs.map(
                    onLoad.isPresent() ? 1 : session.threads(), item -> check(session, item, inputs.remarks()));
            return new CheckReport(
                    files.stream().flatMap(file -> file.results().stream()).toList(),
                    files.stream().flatMap(file -> file.ofObject().stream()).toList(),
                    files.size(),
                    inputs.files().size() - files.size(),
                    files.stream().mapToInt(FileResults::skippedPrograms).sum());
        }
    }

    private FileResults check(Session session, Inputs.Item item, Remarks remarks) {
        LogRequest request =
                new LogRequest(log.level() | LogRequest.STATISTICS, log.size() == 0 ? LogRequest.WHOLE : log.size());
        List<Result> results = new ArrayList<>();
        try (ObjectRun run = session.start(item)) {
            for (String program : item.programs()) {
                Checked checked = run.check(program, request);
                Result result = checked.result();
                logFolder.ifPresent(folder -> folder.write(checked));
                if (result.answer() == Answer.TIMEOUT || result.answer() == Answer.UNAVAILABLE) {
                    remarks.remark(result.summary());
                }
                onLoad.ifPresent(consumer ->
                        consumer.accept(new Load(item.input().path(), result, checked.log(), checked.warnings())));
                results.add(result);
            }
            return new FileResults(
                    results,
                    run.finish(remarks).results(),
                    item.spec().programs().size() - results.size());
        }
    }

    /** Collects the options. */
    public static final class Builder {
        private LogRequest log = LogRequest.NONE;
        private Optional<LogFolder> logFolder = Optional.empty();
        private Optional<Consumer<Load>> onLoad = Optional.empty();

        private Builder() {}

        /** Sets the log that each load asks for, beside the statistics. By default that is just the last words. */
        public Builder log(LogRequest log) {
            Limits.logLevel(log.level());
            this.log = log;
            return this;
        }

        /** Writes each raw log to {@code FILE/PROGRAM.log} in a folder. */
        public Builder logFolder(Path folder) {
            logFolder = Optional.of(new LogFolder(folder));
            return this;
        }

        /** Hands on each load with its log, which a report does not keep. The loads then come in order, one at a time. */
        public Builder onLoad(Consumer<Load> consumer) {
            onLoad = Optional.of(consumer);
            return this;
        }

        /** Returns the options as they are now. */
        public Check build() {
            return new Check(this);
        }
    }
}
