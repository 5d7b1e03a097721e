package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.link.LinkedCode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a rejection into one line. */
final class Reasons {
    private static final int TAIL_BYTES = 1 << 16;
    private static final int MAX_ALTERNATIVES = 3;
    private static final Pattern STATISTICS = Pattern.compile(
            "processed \\d+ insns|verification time |stack depth (?:max )?\\d|subprog \\d+ .* insns_self ");
    private static final Pattern UNKNOWN_HELPER =
            Pattern.compile("(?m)(?:^(\\d{1,9}): \\(85\\) call unknown#\\d+.*\n)?^invalid func unknown#(\\d{1,10})$");

    private Reasons() {}

    static String of(Outcome outcome, Map<Integer, LinkedCode.Poison> poisons) {
        if (outcome.verdict() != Verdict.REJECTED) {
            return outcome.undecidedReason().orElse("");
        }
        byte[] log = outcome.log().bytes();
        int length = Math.min(log.length, TAIL_BYTES);
        String tail = new String(log, log.length - length, length, StandardCharsets.UTF_8);
        return poisoned(tail, poisons)
                .or(() -> lastMessage(tail))
                .or(() -> outcome.rejection().map(Rejection::message).flatMap(Reasons::lastMessage))
                .orElse(Errno.describe(outcome.errno()));
    }

    /** A cycle of ownership is refused without a word, after the log has listed every type. */
    static String ofTypes(Outcome outcome) {
        return outcome.errno() == Errno.ELOOP && !outcome.log().text().contains("Max chain length")
                ? "its lists, trees or kptrs own each other in a cycle, or nest too deeply"
                : of(outcome, Map.of());
    }

    /** The kernel knows only that an unknown helper was called; the loader knows what the call stands for. */
    private static Optional<String> poisoned(String log, Map<Integer, LinkedCode.Poison> poisons) {
        Matcher call = UNKNOWN_HELPER.matcher(log);
        if (poisons.isEmpty() || !call.find()) {
            return Optional.empty();
        }
        LinkedCode.Poison exact = call.group(1) == null ? null : poisons.get(Integer.valueOf(call.group(1)));
        List<String> reasons = (exact == null ? poisons.values().stream() : Stream.of(exact))
                .filter(poison -> poison.helper() == Long.parseLong(call.group(2)))
                .map(LinkedCode.Poison::reason)
                .distinct()
                .toList();
        if (reasons.size() <= 1) {
            return reasons.stream().findFirst();
        }
        String some = reasons.stream().limit(MAX_ALTERNATIVES).collect(Collectors.joining("; "));
        return Optional.of("it reaches one of " + reasons.size()
                + " CO-RE accesses that failed (log level 1 tells which): " + some);
    }

    private static Optional<String> lastMessage(String log) {
        return log.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !STATISTICS.matcher(line).lookingAt())
                .reduce((earlier, later) -> later);
    }
}
