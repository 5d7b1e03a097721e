package dev.bpftwin.records;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.Suite;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One real kernel's answers to the suite. docs/testing.md describes the format.
 *
 * @param image the name under which the kernel can be had again, or {@link #NO_NAME}
 * @param groups the groups of cases that were put to it
 * @param exact whether the model is held to its logs, and not just to its verdicts
 */
public record KernelRecord(
        String image, List<String> groups, boolean exact, RecordedFacts facts, Map<String, Entry> entries) {
    static final String NO_NAME = "-";
    static final String ALL_GROUPS = "all";

    private static final String FORMAT = "bpftwin answers 1";
    private static final Path FOLDER = Suite.FOLDER.resolve("records");

    private static List<KernelRecord> all;

    public static synchronized List<KernelRecord> all() {
        if (all == null) {
            all = Suite.files(FOLDER, ".*\\.txt").stream()
                    .map(file -> parse(file.toString(), Suite.read(file)))
                    .toList();
        }
        return all;
    }

    static KernelRecord parse(String fileName, String text) {
        List<List<String>> paragraphs = List.of(text.split("\n\n", -1)).stream()
                .map(paragraph -> paragraph.lines().toList())
                .toList();
        List<String> head = paragraphs.get(0);
        if (head.size() != 4 || !head.get(0).equals(FORMAT) || paragraphs.size() < 2) {
            throw new IllegalArgumentException(fileName + " is not in the format \"" + FORMAT + "\"");
        }
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (List<String> lines : paragraphs.subList(2, paragraphs.size())) {
            String[] words = lines.get(0).split(" ", -1);
            Entry.Form form = Entry.Form.valueOf(words[2].toUpperCase(Locale.ROOT));
            entries.put(words[1], Entry.parse(form, lines.subList(1, lines.size())));
        }
        return new KernelRecord(
                value(head.get(1)),
                List.of(value(head.get(2)).split(",", -1)),
                value(head.get(3)).equals("logs"),
                new RecordedFacts(paragraphs.get(1)),
                entries);
    }

    private static String value(String line) {
        return line.substring(line.indexOf(' ') + 1);
    }

    String text() {
        List<String> lines = new ArrayList<>(List.of(
                FORMAT,
                "image " + image,
                "groups " + String.join(",", groups),
                "holds " + (exact ? "logs" : "verdicts"),
                ""));
        lines.addAll(facts.lines());
        entries.forEach((name, entry) -> {
            lines.add("\n== " + name + " " + entry.form().name().toLowerCase(Locale.ROOT));
            lines.addAll(entry.lines());
        });
        return String.join("\n", lines) + "\n";
    }

    Path file() {
        return FOLDER.resolve(facts.release().replaceAll("[^\\w.+-]", "_") + ".txt");
    }

    /** Returns the cases that this kernel should have answered. */
    public List<Case> cases() {
        return Suite.cases().stream()
                .filter(each -> groups.contains(ALL_GROUPS) || groups.contains(each.group()))
                .toList();
    }

    public ModelKernel model(Caller caller) {
        return ModelKernel.of(facts, caller.capabilities());
    }

    /** Tells whether this is what the kernel answered to the witness of that name. */
    boolean hasWitnessed(Answer answer) {
        return entries.entrySet().stream()
                .anyMatch(entry -> entry.getKey().startsWith(Suite.WITNESSES + "/")
                        && entry.getValue().has(answer));
    }

    Entry.Form form(Case each) {
        return !exact ? Entry.Form.VERDICTS : each.bulk() ? Entry.Form.BULK : Entry.Form.LOGS;
    }

    /** Puts a case to a kernel or a model, and describes where the answers are not the recorded ones. */
    public List<String> differences(Case each, Kernel kernel) {
        Entry entry = entries.get(each.name());
        return entry == null ? List.of("no answer is recorded") : entry.differences(each.run(kernel, facts));
    }

    @Override
    public String toString() {
        return facts.release();
    }
}
