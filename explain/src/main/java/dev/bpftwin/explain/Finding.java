package dev.bpftwin.explain;

import dev.bpftwin.explain.History.Story;
import dev.bpftwin.explain.Trace.Visit;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.kernel.Statistics;
import dev.bpftwin.log.VerifierLog;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What is known of a rejection, from the model or from a log. The first fields are those of {@link Rejection}.
 *
 * @param kind empty if a log's words are not known
 * @param costsAreComplete false if they are counted from a log, which may show just one path
 * @param stackDepths the bytes of stack that each function uses, if the log says
 */
record Finding(
        Optional<RejectionKind> kind,
        String message,
        Optional<Site> site,
        OptionalInt register,
        Optional<String> value,
        List<Site> origin,
        List<Cost> costs,
        boolean costsAreComplete,
        Story story,
        List<Integer> stackDepths) {
    private static final Pattern NAMED_REGISTER = Pattern.compile("\\bR(\\d{1,2})\\b");
    private static final Pattern BASE_REGISTER = Pattern.compile("\\*\\)\\(r(\\d) ");
    private static final Pattern ADDED_REGISTER = Pattern.compile("r(\\d) [+-]= r(\\d)");

    /** Takes the model's word, and fills what it leaves open from its log. */
    static Finding of(Rejection rejection, VerifierLog log) {
        // A check may have said more in the log before the one that gave up.
        String logged = complaint(log);
        String message =
                !rejection.message().isEmpty() && logged.endsWith(rejection.message()) ? logged : rejection.message();
        Finding read = of(log, Optional.of(rejection.kind()), message, rejection.register());
        return new Finding(
                read.kind(),
                message,
                rejection.site(),
                read.register(),
                rejection.value().or(read::value),
                rejection.origin().isEmpty() ? read.origin() : rejection.origin(),
                rejection.costs(),
                true,
                read.story(),
                read.stackDepths());
    }

    static Finding of(VerifierLog log) {
        String message = complaint(log);
        return of(log, MessageKinds.of(message), message, OptionalInt.empty());
    }

    boolean is(RejectionKind wanted) {
        return kind.equals(Optional.of(wanted));
    }

    private static String complaint(VerifierLog log) {
        List<String> lines = log.error()
                .lines()
                .map(line -> line.substring(0, Math.min(line.length(), 1000)))
                .toList();
        return String.join("\n", lines.subList(0, Math.min(lines.size(), 12)));
    }

    private static Finding of(VerifierLog log, Optional<RejectionKind> kind, String message, OptionalInt known) {
        Trace trace = new Trace(log);
        // Stack depth is summed once every path has passed, so the log's last instruction is not at fault.
        Optional<Visit> fault = kind.equals(Optional.of(RejectionKind.STACK_DEPTH)) ? Optional.empty() : trace.last();
        OptionalInt register = known.isPresent() ? known : register(message, trace, fault, kind);
        Optional<Visit> withRegister = fault.filter(unused -> register.isPresent());
        // The last value that a log prints for a pointer may be from before a call made it a number.
        boolean isNumber = message.matches("(?s).*(mem access '|R\\d type=)(scalar|inv)\\b.*");
        return new Finding(
                kind,
                message,
                fault.map(Visit::site),
                register,
                withRegister
                        .flatMap(at -> trace.value(at, register.getAsInt()))
                        .filter(value -> !isNumber || Values.isNumber(value)),
                withRegister.map(at -> trace.origin(at, register.getAsInt())).orElse(List.of()).stream()
                        .map(Visit::site)
                        .toList(),
                trace.costs(),
                false,
                fault.map(at -> History.of(trace, at, kind, message, register)).orElse(Story.NONE),
                log.statistics().map(Statistics::stackDepths).orElse(List.of()));
    }

    private static OptionalInt register(
            String message, Trace trace, Optional<Visit> fault, Optional<RejectionKind> kind) {
        if (kind.isPresent()
                && List.of(RejectionKind.TOO_COMPLEX, RejectionKind.INFINITE_LOOP)
                        .contains(kind.get())) {
            return OptionalInt.empty();
        }
        String assembly = fault.map(Visit::assembly).orElse("");
        Matcher named = NAMED_REGISTER.matcher(message);
        Matcher base = BASE_REGISTER.matcher(assembly);
        Matcher added = ADDED_REGISTER.matcher(assembly);
        if (named.find()) {
            return OptionalInt.of(Integer.parseInt(named.group(1)));
        }
        if (message.startsWith("math between") && added.matches()) {
            int left = Integer.parseInt(added.group(1));
            boolean leftIsNumber = fault.flatMap(at -> trace.value(at, left))
                    .filter(Values::isNumber)
                    .isPresent();
            return OptionalInt.of(leftIsNumber ? left : Integer.parseInt(added.group(2)));
        }
        return base.find() ? OptionalInt.of(Integer.parseInt(base.group(1))) : OptionalInt.empty();
    }
}
