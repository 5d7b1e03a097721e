package dev.bpftwin.matrix.bisect;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernels.internal.debian.DebianRange;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.Limits;
import dev.bpftwin.verifier.ModelKernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Puts a question about the programs of one file to targets in order, until the answer changes. Immutable. */
public final class Bisect {
    /** Asks for the verdict, and halves. */
    public static final Bisect DEFAULT = builder().build();

    private final Question question;
    private final int logLevel;
    private final boolean askAll;
    private final Consumer<Probe> onProbe;

    private Bisect(Builder builder) {
        question = builder.question;
        logLevel = builder.logLevel;
        askAll = builder.askAll;
        onProbe = builder.onProbe;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Returns the names of Debian's builds to search, as {@link KernelCache#buildsBetween} does. This pulls the first,
     * and starts at an earlier build of its series if the mirror has lost it.
     */
    public static List<String> debianBuilds(String good, String bad, TargetOptions options) {
        return DebianRange.toSearch(good, bad, options);
    }

    /**
     * Returns the names of the models from one version to another: those of {@link #debianBuilds}, and among them those of
     * the modelled series that Debian never shipped, which may be the ends too.
     */
    public static List<String> models(String good, String bad, TargetOptions options) {
        return ModelRange.between(good, bad, ModelKernel.series(), (first, last) -> debianBuilds(first, last, options));
    }

    /**
     * Searches the targets. One that does not start, or does not decide, is skipped.
     *
     * @throws BadInputException unless the workload is one usable file, with a program that is wanted
     * @throws KernelUnavailableException if fewer than two targets answer
     */
    public Bisection run(Workload workload, List<Target> targets) {
        Prober prober = prober(workload);
        List<Target> asked = new ArrayList<>();
        List<Target> unanswered = new ArrayList<>();
        Search search = new Search(targets, target -> {
            Probe probe = prober.ask(target);
            asked.add(target);
            probe.skipped().ifPresent(why -> unanswered.add(target));
            onProbe.accept(probe);
            return probe;
        });
        Search.Finding found = (askAll ? search.scan() : search.halve())
                .orElseThrow(() -> new KernelUnavailableException("fewer than two targets gave an answer", null));
        Probe before = found.before();
        List<Target> skipped = found.after()
                .map(after -> targets.subList(targets.indexOf(before.target()) + 1, targets.indexOf(after.target())))
                .orElseGet(() -> targets.stream().filter(unanswered::contains).toList());
        List<BehaviourChange> decidedBy = found.after()
                .filter(after -> found.isBetweenModels())
                .map(after -> DecidingBehaviours.between(before, after, prober))
                .orElse(List.of());
        return new Bisection(
                question, new Bisection.Effort(asked.size(), targets.size(), askAll), found, skipped, decidedBy);
    }

    /**
     * Asks one target, for a search that something else drives, such as {@code git bisect}.
     *
     * @throws BadInputException as {@link #run} does
     */
    public Probe ask(Workload workload, Target target) {
        return prober(workload).ask(target);
    }

    private Prober prober(Workload workload) {
        Inputs inputs = Inputs.of(workload);
        return new Prober(inputs.only(), inputs.remarks(), question, logLevel);
    }

    /** Collects the options. */
    public static final class Builder {
        private Question question = new Question(Optional.empty(), OptionalLong.empty());
        private int logLevel = LogRequest.VERBOSE;
        private boolean askAll;
        private Consumer<Probe> onProbe = probe -> {};

        private Builder() {}

        /** Asks whether a pattern occurs in the log, in place of any other question. */
        public Builder logPattern(Pattern pattern) {
            question = new Question(Optional.of(pattern), OptionalLong.empty());
            return this;
        }

        /** Asks whether more than so many instructions are processed, in place of any other question. */
        public Builder maxInstructions(long threshold) {
            question = new Question(Optional.empty(), OptionalLong.of(threshold));
            return this;
        }

        /** Sets the level of the logs that are searched and compared; by default, 2. */
        public Builder logLevel(int level) {
            logLevel = Limits.logLevel(level);
            return this;
        }

        /** Asks every target rather than halving, in case the answer changes more than once. */
        public Builder askAll(boolean askAll) {
            this.askAll = askAll;
            return this;
        }

        /** Hands on each target's answer as soon as it is there. */
        public Builder onProbe(Consumer<Probe> consumer) {
            onProbe = consumer;
            return this;
        }

        /** Returns the options as they are now. */
        public Bisect build() {
            return new Bisect(this);
        }
    }
}
