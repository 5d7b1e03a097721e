package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Notes a kernel's answers, and in the end closes all that they made. */
public final class Session implements AutoCloseable {
    public static final LogRequest WHOLE_LOG = LogRequest.level(LogRequest.VERBOSE | LogRequest.STATISTICS);

    public final Kernel kernel;
    private final KernelFacts facts;
    private final String name;
    private final List<Answer> answers = new ArrayList<>();
    private final List<Outcome> outcomes = new ArrayList<>();

    public Session(Kernel kernel, KernelFacts facts) {
        this(kernel, facts, "");
    }

    private Session(Kernel kernel, KernelFacts facts, String name) {
        this.kernel = kernel;
        this.facts = facts;
        this.name = name;
    }

    /** Returns the facts to make requests from, which may be fewer than the kernel's own. */
    public KernelFacts facts() {
        return facts;
    }

    public Btf types() {
        return facts.btf().orElseThrow();
    }

    public List<Answer> answers() {
        return answers;
    }

    /** Runs some steps, closes what they made, and notes their answers as one: the last result, and every log. */
    public Answer scenario(String scenario, Consumer<Session> steps) {
        try (Session inner = new Session(kernel, facts, scenario)) {
            steps.accept(inner);
            StringBuilder log = new StringBuilder();
            Answer last = inner.answers.get(inner.answers.size() - 1);
            for (Answer step : inner.answers.subList(0, inner.answers.size() - 1)) {
                log.append(step.log()).append(step.log().isEmpty() ? "[" : "\n[");
                log.append(step.result()).append("]\n");
            }
            return note(new Answer(scenario, last.result(), log + last.log()));
        } catch (KernelUnavailableException lost) {
            throw new KernelUnavailableException(scenario + ": " + lost.getMessage(), lost);
        }
    }

    public Answer note(Answer answer) {
        answers.add(answer);
        return answer;
    }

    /** Notes an outcome, and returns what it made, or null. */
    public @Nullable Descriptor note(Outcome outcome) {
        outcomes.add(outcome);
        note(Answer.of(name, outcome));
        return outcome.verdict() == Verdict.ACCEPTED ? outcome.descriptor() : null;
    }

    /** Notes an outcome under a name of its own, and closes what it made. */
    public Answer note(String request, Outcome outcome) {
        try (outcome) {
            return note(Answer.of(request, outcome));
        }
    }

    public @Nullable Descriptor btf(byte[] blob) {
        return note(kernel.loadBtf(blob, LogRequest.NONE));
    }

    /** Notes a command that makes nothing, and tells whether it succeeded. */
    public boolean attempt(Runnable command) {
        try {
            command.run();
            return note(new Answer(name, Answer.ACCEPTED, "")).accepted();
        } catch (BpfException e) {
            String result = e.errno() == 0 ? Answer.UNDECIDED : Errno.name(e.errno());
            return note(new Answer(name, result, "")).accepted();
        }
    }

    @Override
    public void close() {
        outcomes.forEach(Outcome::close);
    }
}
