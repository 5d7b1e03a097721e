package dev.bpftwin.witnesses.internal.script;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file of {@link Script}s, each of which starts at a line {@code == NAME option=value}. */
public final class ScriptFile {
    private static final Pattern CHOICES = Pattern.compile("(?m)^\\.each ([A-Z]) (.*)\n");

    private final Map<String, String> macros = new HashMap<>();
    private final List<String> shared = new ArrayList<>();
    private final List<Script> scripts = new ArrayList<>();

    private ScriptFile() {}

    public static List<Script> read(String file) {
        String text = file.replaceAll(";.*", "").replaceAll("\n +", " ");
        List<String> parts = List.of(text.split("(?m)^== ", -1));
        ScriptFile reader = new ScriptFile();
        parts.get(0).lines().forEach(line -> reader.expand(line, reader.shared));
        parts.subList(1, parts.size()).forEach(part -> reader.multiply(part, ""));
        return reader.scripts;
    }

    /** Adds a script for each combination of the choices in its {@code .each} lines. */
    private void multiply(String text, String chosen) {
        Matcher choices = CHOICES.matcher(text);
        if (!choices.find()) {
            add(text.lines().toList(), chosen);
            return;
        }
        String rest = text.substring(0, choices.start()) + text.substring(choices.end());
        for (String choice : choices.group(2).split(" / ", -1)) {
            multiply(rest.replace("$" + choices.group(1), choice.strip()), chosen + " / " + choice.strip());
        }
    }

    private void add(List<String> text, String chosen) {
        List<String> names = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        for (String word : text.get(0).split(" +", -1)) {
            String[] halves = word.split("=", 2);
            if (halves.length == 2) {
                options.put(halves[0], halves[1]);
            } else {
                names.add(word + chosen);
            }
        }
        List<String> lines = new ArrayList<>();
        text.subList(1, text.size()).forEach(line -> expand(line, lines));
        scripts.add(new Script(names, options, lines, shared));
    }

    private void expand(String line, List<String> into) {
        String[] words = line.split(" ", 3);
        if (words[0].equals(".define")) {
            macros.put(words[1], words[2]);
        } else if (words[0].equals(".repeat")) {
            for (int i = 0; i < Integer.parseInt(words[1]); i++) {
                expand(words[2].replace("$#", String.valueOf(i)), into);
            }
        } else if (!line.isBlank()) {
            for (String statement : line.split(" \\| ", -1)) {
                expandStatement(statement.strip(), into);
            }
        }
    }

    private void expandStatement(String statement, List<String> into) {
        String[] words = statement.split(" +", -1);
        String body = macros.get(words[0]);
        if (words.length > 1 && words[0].endsWith(":")) {
            into.add(words[0]);
            expandStatement(statement.substring(words[0].length()).strip(), into);
        } else if (body == null) {
            into.add(statement);
        } else {
            for (int i = 1; i < words.length; i++) {
                body = body.replace("$" + i, words[i]);
            }
            expand(body, into);
        }
    }
}
