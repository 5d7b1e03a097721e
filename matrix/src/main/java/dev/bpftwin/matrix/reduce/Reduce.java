package dev.bpftwin.matrix.reduce;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Flags;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.text.Escape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Shrinks one program of a workload that has one file. Immutable. A run throws {@link BadInputException} if there is
 * nothing to reduce, and {@link KernelUnavailableException} if a target gives no answer.
 */
public final class Reduce {
    /** Works for up to ten minutes. */
    public static final Reduce DEFAULT = builder().build();

    private final Duration timeLimit;
    private final String fileName;

    private Reduce(Builder builder) {
        timeLimit = builder.timeLimit;
        fileName = builder.fileName;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Shrinks the first program that a target rejects, and keeps that rejection. */
    public Reduction run(Workload workload, Target target) {
        Inputs.Item item = Inputs.of(workload).only();
        try (Session session = Session.require(target, workload)) {
            return run(workload, item, List.of(session));
        }
    }

    /** Shrinks the first program that two targets disagree on, and keeps that disagreement. */
    public Reduction run(Workload workload, Target a, Target b) {
        Inputs.Item item = Inputs.of(workload).only();
        try (Session first = Session.require(a, workload);
                Session second = Session.require(b, workload)) {
            return run(workload, item, List.of(first, second));
        }
    }

    private Reduction run(Workload workload, Inputs.Item item, List<Session> sessions) {
        List<String> words = new ArrayList<>(List.of("bpftwin"));
        words.addAll(sessions.size() == 1 ? List.of("check", "-v") : List.of("compare"));
        words.add(fileName);
        sessions.forEach(
                session -> words.addAll(List.of("--on", session.target().name())));
        words.addAll(Flags.ofVerifier(workload, sessions.get(0).target().options()));
        String reproduction = words.stream().map(Escape::shell).collect(Collectors.joining(" "));
        return new ReduceRun(sessions, timeLimit, reproduction, workload).run(item);
    }

    /** Collects the options. */
    public static final class Builder {
        private Duration timeLimit = Duration.ofMinutes(10);
        private String fileName = "reduced.s";

        private Builder() {}

        /** Stops with the smallest program so far after this long; by default, ten minutes. */
        public Builder timeLimit(Duration timeLimit) {
            this.timeLimit = timeLimit;
            return this;
        }

        /** Sets what the result calls its own file, in the command that it quotes; by default, {@code reduced.s}. */
        public Builder fileName(String fileName) {
            this.fileName = fileName;
            return this;
        }

        /** Returns the options as they are now. */
        public Reduce build() {
            return new Reduce(this);
        }
    }
}
