package dev.bpftwin.matrix.internal.veristat;

import dev.bpftwin.text.internal.Table;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** veristat's {@code -S}: the source lines that a log names most often. */
final class TopSourceLines {
    private TopSourceLines() {}

    static String of(String program, String log, int count) {
        Map<String, Long> mentions = log.lines()
                .filter(line -> line.startsWith("; "))
                .collect(Collectors.groupingBy(line -> line.substring(2), TreeMap::new, Collectors.counting()));
        if (mentions.isEmpty()) {
            return "";
        }
        return mentions.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(count)
                .map(entry -> Table.pad(entry.getValue().toString(), 5, false) + ": " + placeFirst(entry.getKey()))
                .collect(Collectors.joining("\n", "Top source lines (" + program + "):\n", "\n\n"));
    }

    private static String placeFirst(String line) {
        int at = line.lastIndexOf('@');
        return at < 0 ? line : "(" + line.substring(at + 1).strip() + ")\t" + line.substring(0, at);
    }
}
