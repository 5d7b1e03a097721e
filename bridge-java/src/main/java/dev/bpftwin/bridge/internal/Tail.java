package dev.bpftwin.bridge.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** The end of a stream of text. Thread-safe. */
public final class Tail {
    private static final int MAX_CHARACTERS = 1 << 14;
    private static final int MAX_LINES = 20;
    private static final Pattern CRASH = Pattern.compile("Kernel panic|BUG|Oops|Out of memory");

    private final StringBuilder text = new StringBuilder();

    /** Adds the first bytes of an array. */
    public synchronized void add(byte[] bytes, int length) {
        text.append(new String(bytes, 0, length, StandardCharsets.UTF_8));
        text.delete(0, Math.max(0, text.length() - MAX_CHARACTERS));
    }

    /** Returns the last lines that are not blank, after a crash's headline if its backtrace pushed that out. */
    public synchronized String lines() {
        List<String> lines =
                text.toString().lines().filter(line -> !line.isBlank()).toList();
        int first = Math.max(0, lines.size() - MAX_LINES);
        String cause = lines.subList(0, first).stream()
                .filter(CRASH.asPredicate())
                .findFirst()
                .map(line -> line + "\n...\n")
                .orElse("");
        return cause + String.join("\n", lines.subList(first, lines.size()));
    }
}
