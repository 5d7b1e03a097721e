package dev.bpftwin.matrix.internal.bisect;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.compare.Agreement;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Console;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Runs a search, and tells each step and the outcome. */
public record Bisect(Prober prober, Console console) {
    /**
     * Searches the targets, by halving or one after another.
     *
     * @throws KernelUnavailableException if fewer than two of them answer
     */
    public void run(List<Target> targets, boolean all) {
        List<Target> asked = new ArrayList<>();
        List<Target> unanswered = new ArrayList<>();
        Search search = new Search(targets, target -> {
            Probe probe = prober.ask(target);
            asked.add(target);
            probe.skipped().ifPresent(why -> unanswered.add(target));
            console.println("[" + (targets.indexOf(target) + 1) + "/" + targets.size() + "] " + probe);
            return probe;
        });
        Search.Finding found = (all ? search.scan() : search.halve())
                .orElseThrow(() -> new KernelUnavailableException("fewer than two targets gave an answer", null));
        console.println("\nAsked " + asked.size() + " of " + targets.size() + " targets.");
        if (asked.size() < targets.size()) {
            console.println(
                    "Backports can make an answer change more than once along the list; --all asks every target.");
        } else if (found.changes() > 1) {
            console.println("The answer changes " + found.changes() + " times along the list; this is the first.");
        }
        if (found.after().isEmpty()) {
            tellSkipped(targets.stream().filter(unanswered::contains).toList());
            console.println("no change: " + (all ? "every target answers" : "both ends answer") + " alike");
            return;
        }
        Probe after = found.after().get();
        tellDifference(found.before(), after);
        tellBehaviours(found.before(), after);
        tellSkipped(targets.subList(targets.indexOf(found.before().target()) + 1, targets.indexOf(after.target())));
        console.println("last unchanged: " + found.before().target().name());
        console.println("first changed: " + after.target().name());
    }

    private void tellSkipped(List<Target> skipped) {
        if (!skipped.isEmpty()) {
            console.println("The change may have come with a target that was skipped: "
                    + skipped.stream().map(Target::name).collect(Collectors.joining(", ")));
        }
    }

    private void tellDifference(Probe before, Probe after) {
        boolean first = true;
        for (int i = 0; i < before.programs().size(); i++) {
            if (before.bad().get(i).equals(after.bad().get(i))) {
                continue;
            }
            Checked earlier = before.programs().get(i);
            Checked later = after.programs().get(i);
            console.println("\n" + earlier.result().name());
            console.println(
                    "  - " + before.target().name() + ": " + prober.question().describe(earlier));
            console.println(
                    "  + " + after.target().name() + ": " + prober.question().describe(later));
            if (first) {
                LogDifference.first(earlier.log().text(), later.log().text(), Agreement.CONTEXT)
                        .ifPresent(d -> console.print("  the logs differ from line " + d.line() + ":\n"
                                + d.toString().indent(4)));
            }
            first = false;
        }
        console.println("");
    }

    private void tellBehaviours(Probe before, Probe after) {
        if (before.target().isModel() && after.target().isModel()) {
            List<DecidingBehaviours.Change> changes = DecidingBehaviours.between(before, after, prober);
            changes.forEach(change -> console.println("decided by: " + change));
            if (changes.isEmpty()) {
                console.println(
                        "No named behaviour decides it: the two differ in their helpers, kfuncs, types or config.");
            }
        }
    }
}
