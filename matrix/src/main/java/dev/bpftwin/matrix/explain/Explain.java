package dev.bpftwin.matrix.explain;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.ProgramFile;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Input;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Remarks;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.WholeObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Diagnoses each program that a target rejects. Immutable. */
public final class Explain {
    /** Says nothing until the run is over. */
    public static final Explain DEFAULT = builder().build();

    private final Consumer<Explanation> onExplanation;

    private Explain(Builder builder) {
        onExplanation = builder.onExplanation;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Tells whether a file is an object, C or assembly, rather than other text such as a log. A pipe is not read. */
    public static boolean holdsPrograms(Path file) {
        return ProgramFile.holdsPrograms(file);
    }

    /**
     * Opens the target, loads the programs, and closes it.
     *
     * @throws KernelUnavailableException if the target cannot be opened
     */
    public ExplainReport run(Workload workload, Target target) {
        Inputs inputs = Inputs.of(workload);
        List<Explanation> explanations = new ArrayList<>();
        try (Session session = Session.require(target, workload)) {
            for (Input input : inputs.files()) {
                inputs.read(input).ifPresent(item -> explanations.addAll(explain(session, item, inputs.remarks())));
            }
            return new ExplainReport(session.description(), explanations);
        }
    }

    private List<Explanation> explain(Session session, Inputs.Item item, Remarks remarks) {
        List<Explanation> explanations = new ArrayList<>();
        try (ObjectRun run = session.start(item)) {
            for (String program : item.programs()) {
                Checked checked = run.check(program, 0);
                explanations.add(
                        explain(checked.result(), withLog(run, program, checked).load(), item));
            }
            WholeObject whole = run.finish(remarks);
            explanations.replaceAll(earlier -> whole.refusalOf(earlier.result())
                    .map(refusal -> explain(refusal.result(), refusal.load(), item))
                    .orElse(earlier));
            whole.ofFile().ifPresent(result -> explanations.add(explain(result, Optional.empty(), item)));
        }
        return explanations;
    }

    private Explanation explain(Result result, Optional<ProgramResult> load, Inputs.Item item) {
        Explanation explanation = new Explanation(result, load.flatMap(found -> Diagnosis.of(found, item.spec())));
        onExplanation.accept(explanation);
        return explanation;
    }

    /** Loads a rejected program again for its log, unless that would be huge and the model has counted the costs. */
    private static Checked withLog(ObjectRun run, String program, Checked brief) {
        boolean isTooComplex = brief.rejection()
                .filter(why -> why.kind() == RejectionKind.TOO_COMPLEX)
                .isPresent();
        if (brief.result().answer() != Answer.FAILURE || isTooComplex) {
            return brief;
        }
        Checked logged = run.check(program, LogRequest.BASIC);
        return logged.result().answer() == Answer.FAILURE ? logged : brief;
    }

    /** Collects the options. */
    public static final class Builder {
        private Consumer<Explanation> onExplanation = explanation -> {};

        private Builder() {}

        /** Hands on each explanation as soon as it is made. A program that an array then refuses comes a second time. */
        public Builder onExplanation(Consumer<Explanation> consumer) {
            onExplanation = consumer;
            return this;
        }

        /** Returns the options as they are now. */
        public Explain build() {
            return new Explain(this);
        }
    }
}
