package dev.bpftwin.bridge.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;

/** The end of a stream of text. Thread-safe. */
public final class Tail {
    private static final int MAX_CHARACTERS = 1 << 14;
    private static final int MAX_LINES = 20;

    private final StringBuilder text = new StringBuilder();

    /** Adds the first bytes of an array. */
    public synchronized void add(byte[] bytes, int length) {
        text.append(new String(bytes, 0, length, StandardCharsets.UTF_8));
        text.delete(0, Math.max(0, text.length() - MAX_CHARACTERS));
    }

    /** Returns the last lines that are not blank. */
    public synchronized String lines() {
        List<String> lines =
                text.toString().lines().filter(line -> !line.isBlank()).toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - MAX_LINES), lines.size()));
    }
}
