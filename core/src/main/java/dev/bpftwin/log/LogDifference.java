package dev.bpftwin.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where two logs first differ in more than what differs between two runs on one kernel: addresses and the time.
 *
 * @param line the number of the first line that differs, from 1, in the first log
 * @param context the lines that both have before it
 * @param first the first log from there on, a few lines of it; empty if it ends there
 * @param second the same of the second log
 */
public record LogDifference(int line, List<String> context, List<String> first, List<String> second) {
    // A kernel address, or the user address of an arena.
    private static final Pattern ADDRESS =
            Pattern.compile("(\\(18\\) r\\d+ = )0x(?:ff\\p{XDigit}{14}|7f\\p{XDigit}{10})\\b");
    private static final Pattern PER_CPU =
            Pattern.compile("(\\(18\\) r\\d+ = )(?:ADDRESS|0x\\p{XDigit}+) *(?=; R\\d+(?:_w)?=percpu_)");
    private static final Pattern TIME = Pattern.compile("verification time \\d+ usec");

    public LogDifference {
        context = List.copyOf(context);
        first = List.copyOf(first);
        second = List.copyOf(second);
    }

    /**
     * Compares two logs.
     *
     * @param extent how many lines to keep of the context, and of each log after it
     * @return nothing if the logs are equal
     */
    public static Optional<LogDifference> first(String firstLog, String secondLog, int extent) {
        Iterator<String> first = comparable(firstLog).iterator();
        Iterator<String> second = comparable(secondLog).iterator();
        Deque<String> context = new ArrayDeque<>();
        for (int line = 1; first.hasNext() || second.hasNext(); line++) {
            List<String> a = first.hasNext() ? List.of(first.next()) : List.of();
            List<String> b = second.hasNext() ? List.of(second.next()) : List.of();
            if (!a.equals(b) && !loadOneVariable(a, b)) {
                return Optional.of(
                        new LogDifference(line, List.copyOf(context), more(a, first, extent), more(b, second, extent)));
            }
            context.addAll(a);
            if (context.size() > extent) {
                context.removeFirst();
            }
        }
        return Optional.empty();
    }

    /** On older kernels a module's per-CPU variable has a small offset, which a model cannot know, for an address. */
    private static boolean loadOneVariable(List<String> a, List<String> b) {
        String one = String.join("", a);
        String other = String.join("", b);
        return one.contains("= ADDRESS") != other.contains("= ADDRESS")
                && PER_CPU.matcher(one)
                        .replaceFirst("$1")
                        .equals(PER_CPU.matcher(other).replaceFirst("$1"));
    }

    /** Returns a log's lines with {@code ADDRESS} for each address and {@code N} for the time, and without the paragraphs of advice that follow a rejection from Linux 7.3 on. */
    public static Stream<String> comparable(String log) {
        return Advice.strip(log).lines().map(line -> {
            if (line.contains("(18) r")) {
                return ADDRESS.matcher(line).replaceAll("$1ADDRESS");
            }
            return line.endsWith(" usec") ? TIME.matcher(line).replaceAll("verification time N usec") : line;
        });
    }

    private static List<String> more(List<String> start, Iterator<String> rest, int extent) {
        List<String> lines = new ArrayList<>(start);
        while (lines.size() < extent && rest.hasNext()) {
            lines.add(rest.next());
        }
        return lines;
    }

    /** Returns the difference as a unified diff shows it. */
    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        context.forEach(text -> out.append("  ").append(text).append('\n'));
        first.forEach(text -> out.append("- ").append(text).append('\n'));
        second.forEach(text -> out.append("+ ").append(text).append('\n'));
        return out.toString();
    }
}
