package dev.bpftwin.records;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.suite.Case;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Writes what a real kernel answers, and shows where the model differs. No answer of the model is ever written.
 *
 * @param afresh whether to ask again even where the model gives the recorded answers
 * @param groups the groups of cases; by default those of the present record, or all
 * @param verdictsOnly whether a new record holds the model to verdicts alone
 */
public record Recorder(boolean afresh, Optional<List<String>> groups, boolean verdictsOnly) {
    /** Records one kernel, and tells whether the model agrees with it. */
    public boolean record(String image, KernelFacts real, Function<Caller, Kernel> boot) throws IOException {
        Optional<KernelRecord> old = KernelRecord.all().stream()
                .filter(record -> record.facts().release().equals(real.release()))
                .findAny();
        KernelRecord record = new KernelRecord(
                image.startsWith("debian/")
                        ? image
                        : old.map(KernelRecord::image).orElse(KernelRecord.NO_NAME),
                groups.or(() -> old.map(KernelRecord::groups)).orElse(List.of(KernelRecord.ALL_GROUPS)),
                old.filter(unused -> !afresh).map(KernelRecord::exact).orElse(!verdictsOnly),
                RecordedFacts.measure(real),
                new LinkedHashMap<>());
        Map<String, Entry> entries =
                new HashMap<>(afresh ? Map.of() : old.map(KernelRecord::entries).orElse(Map.of()));
        List<Case> cases = record.cases();
        boolean agrees = true;
        for (Caller caller : Caller.values()) {
            List<Case> open = cases.stream()
                    .filter(each -> each.caller() == caller && !isSettled(record, each, entries.get(each.name())))
                    .toList();
            if (!open.isEmpty()) {
                try (Kernel kernel = boot.apply(caller)) {
                    for (Case each : open) {
                        agrees &= ask(record, each, kernel, entries);
                    }
                } catch (KernelUnavailableException lost) {
                    System.out.println(record + " was lost: " + lost.getMessage());
                    agrees = false;
                }
            }
        }
        cases.stream()
                .map(Case::name)
                .filter(entries::containsKey)
                .forEach(name -> record.entries().put(name, entries.get(name)));
        Files.writeString(record.file(), record.text());
        return agrees;
    }

    private static boolean isSettled(KernelRecord record, Case each, Entry entry) {
        return entry != null && entry.differences(predict(record, each)).isEmpty();
    }

    private static List<Answer> predict(KernelRecord record, Case each) {
        try (ModelKernel model = record.model(each.caller())) {
            return each.run(model, record.facts());
        }
    }

    private static boolean ask(KernelRecord record, Case each, Kernel kernel, Map<String, Entry> entries) {
        long start = System.nanoTime();
        List<Answer> answers = each.run(kernel, record.facts());
        Entry entry = Entry.of(record.form(each), answers);
        entries.put(each.name(), entry);
        System.out.println(record + " " + each + ": " + answers.size() + " answers in "
                + (System.nanoTime() - start) / 1_000_000 + " ms");
        List<Answer> predicted = predict(record, each);
        List<String> differences = entry.differences(predicted);
        if (!differences.isEmpty()) {
            (record.exact() ? Case.differences(answers, predicted) : differences).forEach(System.out::println);
        }
        return differences.isEmpty();
    }
}
