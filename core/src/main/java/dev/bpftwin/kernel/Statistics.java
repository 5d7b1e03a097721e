package dev.bpftwin.kernel;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The figures that end a verifier log.
 *
 * @param micros the verification time; 0 unless the log level had {@link LogRequest#STATISTICS}
 * @param stackDepths bytes of stack for each subprogram; empty unless the level had {@link LogRequest#STATISTICS}
 */
public record Statistics(
        long micros,
        int instructions,
        int maxStatesPerInstruction,
        int totalStates,
        int peakStates,
        int longestMarkRead,
        List<Integer> stackDepths) {
    private static final int TAIL_BYTES = 8192;
    private static final Pattern TIME = Pattern.compile("verification time (\\d{1,18}) usec");
    private static final Pattern DEPTHS = Pattern.compile("(?m)^stack depth ([0-9+]+)");
    private static final Pattern DEPTH = Pattern.compile("\\d{1,9}");
    private static final Pattern PROCESSED = Pattern.compile("processed (\\d{1,9}) insns \\(limit \\d+\\) "
            + "max_states_per_insn (\\d{1,9}) total_states (\\d{1,9}) peak_states (\\d{1,9}) mark_read (\\d{1,9})");

    public Statistics {
        stackDepths = List.copyOf(stackDepths);
    }

    /** Reads the figures at the end of a log, if it has them. */
    public static Optional<Statistics> parse(String log) {
        String tail = log.substring(Math.max(0, log.length() - TAIL_BYTES));
        Matcher processed = PROCESSED.matcher(tail);
        if (!processed.find(Math.max(0, tail.lastIndexOf("processed ")))) {
            return Optional.empty();
        }
        Matcher time = TIME.matcher(tail);
        Matcher depths = DEPTHS.matcher(tail);
        return Optional.of(new Statistics(
                time.find() ? Long.parseLong(time.group(1)) : 0,
                Integer.parseInt(processed.group(1)),
                Integer.parseInt(processed.group(2)),
                Integer.parseInt(processed.group(3)),
                Integer.parseInt(processed.group(4)),
                Integer.parseInt(processed.group(5)),
                DEPTH.matcher(depths.find() ? depths.group(1) : "")
                        .results()
                        .map(depth -> Integer.parseInt(depth.group()))
                        .toList()));
    }
}
