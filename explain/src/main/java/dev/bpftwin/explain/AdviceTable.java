package dev.bpftwin.explain;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The advice for particular messages, which {@code advice.txt} holds and describes. */
final class AdviceTable {
    private static final Pattern BLANK = Pattern.compile("\\$(\\d)|\\{call}");
    private static final List<Entry> ENTRIES = read();

    private record Entry(Pattern words, String problem, String fix) {}

    private AdviceTable() {}

    static Optional<Advice> find(String words, String call) {
        for (Entry entry : ENTRIES) {
            Matcher found = entry.words().matcher(words);
            if (found.find()) {
                return Optional.of(new Advice(fill(entry.problem(), found, call), fill(entry.fix(), found, call)));
            }
        }
        return Optional.empty();
    }

    private static String fill(String text, Matcher found, String call) {
        return BLANK.matcher(text).replaceAll(blank -> {
            String value = blank.group(1) == null ? call : found.group(Integer.parseInt(blank.group(1)));
            return Matcher.quoteReplacement(Objects.requireNonNullElse(value, ""));
        });
    }

    private static List<Entry> read() {
        try (InputStream in = Objects.requireNonNull(AdviceTable.class.getResourceAsStream("advice.txt"))) {
            List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .toList();
            List<Entry> entries = new ArrayList<>();
            for (int i = 0; i < lines.size(); i += 3) {
                entries.add(
                        new Entry(Pattern.compile(lines.get(i), Pattern.DOTALL), lines.get(i + 1), lines.get(i + 2)));
            }
            return List.copyOf(entries);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
