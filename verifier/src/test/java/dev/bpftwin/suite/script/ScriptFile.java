package dev.bpftwin.suite.script;

import dev.bpftwin.suite.Suite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a file of {@link Script}s, each of which starts at a line {@code == NAME option=value}. */
public final class ScriptFile {
    private static final Path PRELUDE = Suite.FOLDER.resolve("witnesses/prelude.inc");

    private final Map<String, String> macros = new HashMap<>();
    private final List<String> shared = new ArrayList<>();
    private final List<Script> scripts = new ArrayList<>();
    private List<String> current = shared;

    private ScriptFile() {}

    public static List<Script> read(Path file) {
        return parse(Suite.read(file));
    }

    public static List<Script> parse(String text) {
        ScriptFile reader = new ScriptFile();
        (Suite.read(PRELUDE) + text)
                .lines()
                .forEach(line -> reader.line(line.replaceFirst(";.*", "").strip()));
        return reader.scripts;
    }

    private void line(String line) {
        if (line.startsWith("== ")) {
            start(line.substring(3).split(" +", -1));
        } else if (line.startsWith(".define ")) {
            String[] words = line.split(" ", 3);
            macros.put(words[1], words[2]);
        } else if (!line.isEmpty()) {
            for (String statement : line.split(" \\| ", -1)) {
                statement(statement.strip());
            }
        }
    }

    private void start(String[] words) {
        List<String> names = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        for (String word : words) {
            String[] halves = word.split("=", 2);
            if (halves.length == 2) {
                options.put(halves[0], halves[1]);
            } else {
                names.add(word);
            }
        }
        current = new ArrayList<>();
        scripts.add(new Script(names, options, current, shared));
    }

    private void statement(String statement) {
        String[] words = statement.split(" +", -1);
        String body = macros.get(words[0]);
        if (body == null) {
            current.add(statement);
            return;
        }
        for (int i = 1; i < words.length; i++) {
            body = body.replace("$" + i, words[i]);
        }
        line(body);
    }
}
