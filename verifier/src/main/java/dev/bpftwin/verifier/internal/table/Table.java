package dev.bpftwin.verifier.internal.table;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Facts that hold under {@link Condition}s, read from text. Thread-safe.
 *
 * <pre>
 * [SECTION ALIAS]
 * key key : value value if condition condition
 * &#64;OTHER_SECTION if condition
 * </pre>
 *
 * <p>Values and conditions are optional, an indented line continues a row, and {@code #} starts a line of comment. The
 * first row that has the key and whose conditions all hold answers. A section is parsed when it is first asked.
 *
 * @param <T> what a row's values mean
 */
public final class Table<T> {
    private final Map<String, String> texts = new HashMap<>();
    private final Function<List<String>, T> meaning;
    private final Map<String, Map<String, List<Row>>> sections = new ConcurrentHashMap<>();

    public Table(String text, Function<List<String>, T> meaning) {
        this.meaning = meaning;
        int start = text.indexOf('[');
        while (start >= 0) {
            int close = text.indexOf(']', start);
            int next = text.indexOf('[', close);
            String body = text.substring(close + 1, next < 0 ? text.length() : next);
            for (String name : words(text.substring(start + 1, close))) {
                if (texts.put(name, body) != null) {
                    throw new IllegalArgumentException("two sections are called " + name);
                }
            }
            start = next;
        }
    }

    /** Returns a table whose rows mean their values as they stand. */
    public static Table<List<String>> ofWords(String text) {
        return new Table<>(text, Function.identity());
    }

    /** Returns the answer for a program, or null if there is none. */
    public @Nullable T find(String section, String key, Program program) {
        return find(section, key, program.profile(), program);
    }

    /** Returns the answer from a section whose conditions are all about the kernel, or null if there is none. */
    public @Nullable T find(String section, String key, Profile profile) {
        return find(section, key, profile, null);
    }

    private @Nullable T find(String section, String key, Profile profile, @Nullable Program program) {
        for (Row row : rows(section).getOrDefault(key, List.of())) {
            if (row.holds(profile, program)) {
                return row.value();
            }
        }
        return null;
    }

    /** Returns what the first row of a key means, whatever its conditions, or null if there is none. */
    public @Nullable T findAny(String section, String key) {
        List<Row> rows = rows(section).get(key);
        return rows == null ? null : rows.get(0).value();
    }

    public Set<String> sections() {
        return Set.copyOf(texts.keySet());
    }

    /** Returns the keys of a section, whatever their conditions. */
    public Set<String> keys(String section) {
        return Set.copyOf(rows(section).keySet());
    }

    private Map<String, List<Row>> rows(String section) {
        Map<String, List<Row>> rows = sections.get(section);
        if (rows == null) {
            rows = new HashMap<>();
            if (texts.containsKey(section)) {
                read(section, List.of(), rows);
            }
            sections.put(section, rows);
        }
        return rows;
    }

    private void read(String section, List<Condition> outer, Map<String, List<Row>> rows) {
        String text = texts.get(section);
        if (text == null) {
            throw new IllegalArgumentException("no section is called " + section);
        }
        for (String line : text.replace("\n ", " ").split("\n", -1)) {
            if (!line.isEmpty() && !line.startsWith("#")) {
                readRow(words(line), outer, rows);
            }
        }
    }

    private void readRow(List<String> words, List<Condition> outer, Map<String, List<Row>> rows) {
        int end = words.contains("if") ? words.indexOf("if") : words.size();
        int colon = words.indexOf(":");
        List<Condition> conditions = new ArrayList<>(outer);
        for (int i = end + 1; i < words.size(); i++) {
            conditions.add(new Condition(words.get(i)));
        }
        Row row = new Row(colon < 0 ? List.of() : words.subList(colon + 1, end), conditions);
        for (String key : words.subList(0, colon < 0 ? end : colon)) {
            if (key.startsWith("@")) {
                read(key.substring(1), conditions, rows);
            } else {
                List<Row> earlier = rows.get(key);
                if (earlier == null) {
                    earlier = new ArrayList<>(2);
                    rows.put(key, earlier);
                }
                earlier.add(row);
            }
        }
    }

    private static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        for (String word : line.split(" ", -1)) {
            if (!word.isEmpty()) {
                words.add(word);
            }
        }
        return words;
    }

    private final class Row {
        private final List<String> words;
        private final List<Condition> conditions;
        private volatile @Nullable T value;

        Row(List<String> words, List<Condition> conditions) {
            this.words = words;
            this.conditions = conditions;
        }

        boolean holds(Profile profile, @Nullable Program program) {
            for (Condition condition : conditions) {
                if (!condition.holds(profile, program)) {
                    return false;
                }
            }
            return true;
        }

        T value() {
            T known = value;
            if (known == null) {
                known = meaning.apply(List.copyOf(words));
                value = known;
            }
            return known;
        }
    }
}
