package dev.bpftwin.matrix.explain;

import dev.bpftwin.matrix.Answer;
import dev.bpftwin.text.internal.Table;
import java.util.List;

/** What an {@link Explain} found. Immutable. */
public final class ExplainReport {
    private final String target;
    private final List<Explanation> explanations;

    ExplainReport(String target, List<Explanation> explanations) {
        this.target = target;
        this.explanations = List.copyOf(explanations);
    }

    /** Returns an explanation for each program, accepted or not, in the order of the files. */
    public List<Explanation> explanations() {
        return explanations;
    }

    /** Returns the totals in a sentence. */
    public String summary() {
        return "Of " + Table.count(explanations.size(), "program") + ", " + count(Answer.SUCCESS) + " accepted and "
                + count(Answer.FAILURE) + " rejected on " + target + ".";
    }

    private long count(Answer answer) {
        return explanations.stream()
                .filter(explanation -> explanation.result().answer() == answer)
                .count();
    }
}
