package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.log.VerifierLog;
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
    private static final int TAIL_BYTES = 1 << 15;
    private static final int MAX_ALTERNATIVES = 3;
    private static final int MAX_MODIFIERS = 32;
    private static final Pattern UNKNOWN_HELPER =
            Pattern.compile("(?m)(?:^(\\d{1,9}): \\(85\\) call unknown#\\d+.*\n)?^invalid func unknown#(\\d{1,10})$");

    private Reasons() {}

    /** Returns the kernel's complaint about a program, which it may have refused without a word. */
    static Optional<String> complaint(Outcome outcome, Map<Integer, LinkedCode.Poison> poisons) {
        if (outcome.verdict() != Verdict.REJECTED) {
            return Optional.of(outcome.undecidedReason().orElse(""));
        }
        String tail = tail(outcome);
        return poisoned(tail, poisons)
                .or(() -> lastError(tail))
                .or(() -> outcome.rejection().map(Rejection::message).flatMap(Reasons::lastError));
    }

    /** Returns whole lines only, as half of one would read as a complaint. */
    private static String tail(Outcome outcome) {
        byte[] log = outcome.log().bytes();
        int length = Math.min(log.length, TAIL_BYTES);
        String tail = new String(log, log.length - length, length, StandardCharsets.UTF_8);
        return length == log.length ? tail : tail.substring(tail.indexOf('\n') + 1);
    }

    /** A cycle of ownership is refused without a word, after the log has listed every type. */
    static String ofTypes(Outcome outcome, Btf types) {
        return outcome.errno() == Errno.ELOOP && !hasEndlessModifiers(types)
                ? "its lists, trees or kptrs own each other in a cycle, or nest too deeply"
                : lastLine(tail(outcome).lines())
                        .or(() -> outcome.rejection()
                                .flatMap(rejection ->
                                        lastLine(rejection.message().lines())))
                        .orElse(Errno.describe(outcome.errno()));
    }

    /** The one other cause of ELOOP, which the log does name. */
    private static boolean hasEndlessModifiers(Btf types) {
        for (int id = 1; id < types.typeCount(); id++) {
            int link = id;
            for (int length = 0;
                    types.hasType(link) && types.type(link) instanceof BtfType.Modifier modifier;
                    length++) {
                if (length == MAX_MODIFIERS) {
                    return true;
                }
                link = modifier.target();
            }
        }
        return false;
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

    /** The report of an infinite loop ends with the two states that were alike. */
    private static Optional<String> lastError(String log) {
        return lastLine(VerifierLog.parse(log)
                .error()
                .lines()
                .filter(line -> !line.startsWith("cur state:") && !line.startsWith("old state:")));
    }

    private static Optional<String> lastLine(Stream<String> lines) {
        return lines.map(String::strip).filter(line -> !line.isEmpty()).reduce((earlier, later) -> later);
    }
}
