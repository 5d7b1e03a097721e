package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.matrix.internal.twin.Findings;
import dev.bpftwin.matrix.internal.twin.SelfCheck;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.Witnesses;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Script;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The steps of one snapshot: ask the kernel, fit the model to its answers, and check the result. */
final class Survey {
    private final Subject subject;
    private final List<KernelVersion> starts;
    private final boolean usesDates;
    private final List<Script> harmless =
            Witnesses.all().stream().filter(witness -> witness.risk().isEmpty()).toList();
    private final List<Script> everyday = Witnesses.checks();
    private final List<Sample> witnesses = new ArrayList<>();
    private final List<Sample> checks = new ArrayList<>();

    /** The fit starts from the nearest of {@code starts}. */
    Survey(Subject subject, List<KernelVersion> starts, boolean usesDates) {
        this.subject = subject;
        this.starts = starts;
        this.usesDates = usesDates;
    }

    Twin run() {
        try (Kernel kernel = subject.as(Caller.ROOT)) {
            Map<String, byte[]> parts = TwinFile.partsOf(kernel.facts());
            KernelFacts facts = TwinFile.factsIn(parts);
            subject.progress().accept("asking " + facts.release());
            ask(kernel, Caller.ROOT);
            askWithLessPrivilege();
            Offers offers = new Offers(kernel);

            subject.progress().accept("fitting the model to " + witnesses.size() + " answers");
            Fit fit = new Fit(witnesses, Fit.nearest(starts, facts, witnesses));
            fit.improve();
            Map<String, Boolean> measured = fit.shown();

            subject.progress().accept("trying helpers and kfuncs");
            offers.tryCalls(kernel, measured, ModelKernel.kfuncs());
            Map<String, Integer> departures = offers.departuresFrom(fit.guess().as(Caller.ROOT));
            if (!departures.isEmpty()) {
                // What is withheld explains some answers, for which the fit may have blamed a behaviour.
                fit.adopt(fit.guess().with(departures));
                fit.improve();
                measured = fit.shown();
                departures = offers.departuresFrom(fit.guess().with(Map.of()).as(Caller.ROOT));
            }

            Map<String, Boolean> dated = usesDates ? Models.dated(facts) : new TreeMap<>();
            dated.keySet().removeAll(measured.keySet());
            Map<String, Boolean> settled = new HashMap<>(dated);
            settled.putAll(measured);
            Models twin = new Models(facts, settled, departures);
            List<Sample> missed =
                    checks.stream().filter(check -> check.distance(twin) > 0).toList();
            Findings findings = new Findings(
                    measured, dated, offers.offered(), departures, selfCheck(twin, missed, fit.unexplained()));
            return new Twin(
                    facts.release(),
                    parts,
                    findings,
                    new BugReport(subject, twin, missed, fit.guess(), fit.unexplained()));
        }
    }

    private void askWithLessPrivilege() {
        for (Caller caller : List.of(Caller.NETWORK, Caller.TRACER, Caller.NOBODY)) {
            Kernel opened;
            try {
                opened = subject.as(caller);
            } catch (KernelUnavailableException e) {
                subject.progress().accept("leaving out the witnesses that need fewer capabilities: " + e.getMessage());
                continue;
            }
            try (Kernel kernel = opened) {
                ask(kernel, caller);
            }
        }
    }

    private void ask(Kernel kernel, Caller caller) {
        witnesses.addAll(answers(harmless, kernel, caller));
        checks.addAll(answers(everyday, kernel, caller));
    }

    private static List<Sample> answers(List<Script> scripts, Kernel kernel, Caller caller) {
        return scripts.stream()
                .filter(script -> script.caller() == caller)
                .map(script -> Sample.of(script, kernel))
                .filter(sample -> !sample.real().result().equals(Answer.ABSENT))
                .toList();
    }

    private SelfCheck selfCheck(Models twin, List<Sample> missed, List<Sample> unexplained) {
        int wronglyAccepted = 0;
        int otherVerdicts = 0;
        for (Sample check : missed) {
            Answer predicted = check.predicted(twin);
            otherVerdicts += check.sameVerdict(predicted) ? 0 : 1;
            wronglyAccepted += predicted.accepted() && !check.real().accepted() ? 1 : 0;
        }
        return new SelfCheck(
                checks.size(), wronglyAccepted, otherVerdicts, missed.size() - otherVerdicts, unexplained.size());
    }
}
