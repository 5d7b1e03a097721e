package dev.bpftwin.matrix.check;

import dev.bpftwin.kernel.Log;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One load of a {@link Check}, with what is too bulky for its report. Immutable. */
public final class Load {
    private final Path file;
    private final Result result;
    private final Log log;
    private final List<String> warnings;

    Load(Path file, Result result, Log log, List<String> warnings) {
        this.file = file;
        this.result = result;
        this.log = log;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns the file as it was given. */
    public Path file() {
        return file;
    }

    /** Returns the answer and the statistics. */
    public Result result() {
        return result;
    }

    /** Returns the verifier's untouched log; empty if the program did not get that far. */
    public Log log() {
        return log;
    }

    /** Returns what the loader had to do without. */
    public List<String> warnings() {
        return warnings;
    }

    /** Prints the source lines that the log names most often, as veristat's {@code -S} does; nothing if it has none. */
    public String topSourceLines(int count) {
        Map<String, Long> mentions = log.text()
                .lines()
                .filter(line -> line.startsWith("; "))
                .collect(Collectors.groupingBy(line -> line.substring(2), TreeMap::new, Collectors.counting()));
        if (mentions.isEmpty()) {
            return "";
        }
        return mentions.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(count)
                .map(entry -> Table.pad(entry.getValue().toString(), 5, false) + ": " + placeFirst(entry.getKey()))
                .collect(Collectors.joining(
                        "\n", "Top source lines (" + Escape.line(result.name().program()) + "):\n", "\n\n"));
    }

    private static String placeFirst(String line) {
        int at = line.lastIndexOf('@');
        return at < 0 ? line : "(" + line.substring(at + 1).strip() + ")\t" + line.substring(0, at);
    }
}
