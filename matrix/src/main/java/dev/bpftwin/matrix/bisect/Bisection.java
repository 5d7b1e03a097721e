package dev.bpftwin.matrix.bisect;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a {@link Bisect} found. Immutable. */
public final class Bisection {
    record Effort(int asked, int targets, boolean scanned) {}

    private final Question question;
    private final Effort effort;
    private final Search.Finding found;
    private final List<Target> skipped;
    private final List<BehaviourChange> decidedBy;

    Bisection(
            Question question,
            Effort effort,
            Search.Finding found,
            List<Target> skipped,
            List<BehaviourChange> decidedBy) {
        this.question = question;
        this.effort = effort;
        this.found = found;
        this.skipped = List.copyOf(skipped);
        this.decidedBy = List.copyOf(decidedBy);
    }

    /** Returns the targets that gave no answer, and with which the change may have come. */
    public List<Target> skipped() {
        return skipped;
    }

    /** Returns the behaviours that together bring the change about, if it lies between two models and any do. */
    public List<BehaviourChange> decidedBy() {
        return decidedBy;
    }

    /** Returns the last target that is known to answer as the first does. */
    public Probe lastUnchanged() {
        return found.before();
    }

    /** Returns the first target that is known to answer otherwise; nothing if no change was seen. */
    public Optional<Probe> firstChanged() {
        return found.after();
    }

    /** Prints how far the search went, the programs whose answer changed, and where. */
    public String render() {
        StringBuilder out = new StringBuilder("Asked " + effort.asked() + " of " + effort.targets() + " targets.\n");
        if (effort.asked() < effort.targets()) {
            out.append("Backports can make an answer change more than once along the list; --all asks every target.\n");
        } else if (found.changes() > 1) {
            out.append("The answer changes " + found.changes() + " times along the list; this is the first.\n");
        }
        firstChanged()
                .ifPresent(
                        after -> out.append(differences(lastUnchanged(), after)).append(behaviours()));
        if (!skipped.isEmpty()) {
            out.append("The change may have come with a target that was skipped: ");
            out.append(skipped.stream().map(Target::name).collect(Collectors.joining(", ")))
                    .append('\n');
        }
        return out + outcome() + "\n";
    }

    private String outcome() {
        return firstChanged()
                .map(after -> "last unchanged: " + lastUnchanged().target().name() + "\nfirst changed: "
                        + after.target().name())
                .orElse("no change: " + (effort.scanned() ? "every target answers" : "both ends answer") + " alike");
    }

    private String differences(Probe before, Probe after) {
        StringBuilder out = new StringBuilder();
        List<Integer> changed = before.changesTo(after);
        for (int index : changed) {
            Checked earlier = before.program(index);
            Checked later = after.program(index);
            out.append("\n" + earlier.result().name() + "\n");
            out.append("  - " + before.target().name() + ": " + question.describe(earlier) + "\n");
            out.append("  + " + after.target().name() + ": " + question.describe(later) + "\n");
            if (index == changed.get(0)) {
                earlier.logDifference(later)
                        .ifPresent(difference -> out.append("  the logs differ from line " + difference.line() + ":\n")
                                .append(difference.toString().indent(4)));
            }
        }
        return out.append('\n').toString();
    }

    private String behaviours() {
        if (decidedBy.isEmpty() && found.isBetweenModels()) {
            return "No named behaviour decides it: the two differ in their helpers, kfuncs, types or config.\n";
        }
        return decidedBy.stream().map(change -> "decided by: " + change + "\n").collect(Collectors.joining());
    }
}
