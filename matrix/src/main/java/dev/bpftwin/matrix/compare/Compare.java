package dev.bpftwin.matrix.compare;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.Limits;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Remarks;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.WholeObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts each program to two targets. Immutable. A run holds only the logs of the programs in hand. */
public final class Compare {
    /** Compares logs of level 2. */
    public static final Compare DEFAULT = builder().build();

    private final int logLevel;
    private final long logLimit;
    private final Optional<LogFolder> logFolder;

    private Compare(Builder builder) {
        logLevel = builder.logLevel;
        logLimit = builder.logLimit;
        logFolder = builder.logFolder;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Opens the targets, compares them, and closes them. One that cannot be opened answers nothing, and says why. */
    public Comparison run(Workload workload, Target a, Target b) {
        Inputs inputs = Inputs.of(workload);
        try (Session first = Session.open(a, workload);
                Session second = Session.open(b, workload)) {
            List<Agreement> agreements = inputs
                    .map(
                            Math.min(first.threads(), second.threads()),
                            item -> compare(item, first, second, inputs.remarks()))
                    .stream()
                    .flatMap(List::stream)
                    .toList();
            if (agreements.isEmpty()) {
                inputs.remarks().nothingWasLoaded();
            }
            return new Comparison(side(first), side(second), logLevel, agreements);
        }
    }

    private static Comparison.Side side(Session session) {
        return new Comparison.Side(session.target().name(), session.description(), session.unavailable());
    }

    private List<Agreement> compare(Inputs.Item item, Session a, Session b, Remarks remarks) {
        List<Agreement> agreements = new ArrayList<>();
        try (ObjectRun first = a.start(item);
                ObjectRun second = b.start(item)) {
            item.programs().forEach(program -> agreements.add(compare(program, first, second)));
            WholeObject left = first.finish(remarks);
            WholeObject right = second.finish(remarks);
            agreements.replaceAll(row ->
                    new Agreement(left.amend(row.a()), right.amend(row.b()), row.logsCompared(), row.difference()));
        }
        return agreements;
    }

    private Agreement compare(String program, ObjectRun first, ObjectRun second) {
        Checked left = first.check(program, 0);
        Checked right = second.check(program, 0);
        if (logLevel == 0 || !isWorthLogging(left) || !isWorthLogging(right)) {
            return withoutLogs(left, right);
        }
        Checked leftLogged = first.check(program, logLevel);
        Checked rightLogged = second.check(program, logLevel);
        logFolder.ifPresent(logs -> {
            logs.of("a").write(leftLogged);
            logs.of("b").write(rightLogged);
        });
        if (leftLogged.result().answer() == Answer.TIMEOUT
                || rightLogged.result().answer() == Answer.TIMEOUT) {
            return withoutLogs(left, right);
        }
        if (!leftLogged.result().answer().isVerdict()
                || !rightLogged.result().answer().isVerdict()) {
            return withoutLogs(leftLogged, rightLogged);
        }
        return new Agreement(leftLogged.result(), rightLogged.result(), true, leftLogged.logDifference(rightLogged));
    }

    private static Agreement withoutLogs(Checked a, Checked b) {
        return new Agreement(a.result(), b.result(), false, Optional.empty());
    }

    private boolean isWorthLogging(Checked checked) {
        return checked.result().answer().isVerdict() && checked.result().instructions() <= logLimit;
    }

    /** Collects the options. */
    public static final class Builder {
        private int logLevel = LogRequest.VERBOSE;
        private long logLimit = 100_000;
        private Optional<LogFolder> logFolder = Optional.empty();

        private Builder() {}

        /** Sets the level of the logs to compare: 2, the default, 1, or 0 for none. */
        public Builder logLevel(int level) {
            logLevel = Limits.logLevel(level);
            return this;
        }

        /** Compares no logs, which could be gigabytes, past this many processed instructions; by default, 100,000. */
        public Builder logLimit(long instructions) {
            logLimit = instructions;
            return this;
        }

        /** Writes the logs to {@code a} and {@code b} in a folder. */
        public Builder logFolder(Path folder) {
            logFolder = Optional.of(new LogFolder(folder));
            return this;
        }

        /** Returns the options as they are now. */
        public Compare build() {
            return new Compare(this);
        }
    }
}
