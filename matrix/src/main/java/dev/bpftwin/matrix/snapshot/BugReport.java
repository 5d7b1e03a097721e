package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.text.Escape;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The programs on which a twin's model and its kernel differ, each with as few lines as still show that. */
final class BugReport {
    private record Disagreement(Sample sample, Models models) {}

    private final Subject subject;
    private final List<Disagreement> disagreements = new ArrayList<>();

    BugReport(Subject subject, Models twin, List<Sample> missed, Models fitted, List<Sample> unexplained) {
        this.subject = subject;
        missed.forEach(sample -> disagreements.add(new Disagreement(sample, twin)));
        unexplained.forEach(sample -> disagreements.add(new Disagreement(sample, fitted)));
    }

    String render() {
        StringBuilder report = new StringBuilder();
        for (Caller caller : Caller.values()) {
            List<Disagreement> own = disagreements.stream()
                    .filter(disagreement -> disagreement.sample.script().caller() == caller)
                    .toList();
            if (!own.isEmpty()) {
                try (Kernel kernel = subject.as(caller)) {
                    own.forEach(
                            disagreement -> report.append(render(reduce(disagreement, kernel), disagreement.models)));
                }
            }
        }
        return report.toString();
    }

    private static Sample reduce(Disagreement disagreement, Kernel kernel) {
        Sample smallest = disagreement.sample;
        List<String> symptom = symptom(smallest, disagreement.models);
        for (int line = smallest.script().lines().size() - 1; line >= 0; line--) {
            smallest = without(line, smallest.script(), kernel)
                    .filter(fewer -> fewer.distance(disagreement.models) > 0)
                    .filter(fewer -> symptom(fewer, disagreement.models).equals(symptom))
                    .orElse(smallest);
        }
        return smallest;
    }

    private static List<String> symptom(Sample sample, Models models) {
        return List.of(sample.real().result(), sample.predicted(models).result());
    }

    private static Optional<Sample> without(int line, Script script, Kernel kernel) {
        List<String> lines = new ArrayList<>(script.lines());
        // What is declared stays, so that the kernel gets no kind of request that the snapshot did not make.
        if (lines.remove(line).startsWith(".")) {
            return Optional.empty();
        }
        try {
            return Optional.of(Sample.of(new Script(script.names(), script.options(), lines, script.shared()), kernel));
        } catch (IllegalArgumentException notAssembly) {
            return Optional.empty();
        }
    }

    private static String render(Sample sample, Models models) {
        Answer predicted = sample.predicted(models);
        Script script = sample.script();
        return "\n## " + Escape.markdown(script.name()) + "\n\nLoaded as "
                + script.caller().name().toLowerCase(Locale.ROOT) + ":\n\n"
                + String.join("\n", script.lines()).indent(4) + "\n"
                + Escape.terminal(sample.real().differenceFrom(predicted).orElse(""))
                        .indent(4);
    }
}
