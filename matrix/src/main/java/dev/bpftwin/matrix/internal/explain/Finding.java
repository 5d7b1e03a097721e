package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.log.VerifierLog;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What is known of a rejection, from the model or from a log. The fields are those of {@link Rejection}.
 *
 * @param kind empty if a log's words are not known
 * @param costsAreComplete false if they are counted from a log, which may show just one path
 */
record Finding(
        Optional<RejectionKind> kind,
        String message,
        Optional<Site> site,
        OptionalInt register,
        Optional<String> value,
        List<Site> origin,
        List<Cost> costs,
        boolean costsAreComplete) {
    private static final Pattern NAMED_REGISTER = Pattern.compile("\\bR(\\d{1,2})\\b");
    private static final Pattern BASE_REGISTER = Pattern.compile("\\*\\)\\(r(\\d) ");
    private static final Pattern ACQUIRED_AT = Pattern.compile("alloc_insn=(\\d{1,9})");

    /** Takes the model's word, and fills what it leaves open from its log. */
    static Finding of(Rejection rejection, VerifierLog log) {
        Finding read = of(log, Optional.of(rejection.kind()), rejection.message());
        boolean sameRegister =
                rejection.register().isEmpty() || rejection.register().equals(read.register());
        return new Finding(
                Optional.of(rejection.kind()),
                rejection.message(),
                rejection.site(),
                rejection.register().isPresent() ? rejection.register() : read.register(),
                sameRegister ? rejection.value().or(read::value) : rejection.value(),
                sameRegister && rejection.origin().isEmpty() ? read.origin() : rejection.origin(),
                rejection.costs(),
                true);
    }

    static Finding of(VerifierLog log) {
        List<String> lines = log.error()
                .lines()
                .map(line -> line.substring(0, Math.min(line.length(), 1000)))
                .toList();
        String message = String.join("\n", lines.subList(0, Math.min(lines.size(), 12)));
        return of(log, MessageKinds.of(message), message);
    }

    private static Finding of(VerifierLog log, Optional<RejectionKind> kind, String message) {
        Trace trace = new Trace(log);
        // Stack depth is summed once every path has passed, so the log's last instruction is not at fault.
        Optional<Site> site = kind.equals(Optional.of(RejectionKind.STACK_DEPTH)) ? Optional.empty() : trace.last();
        OptionalInt register = register(message, site, kind);
        List<Cost> costs = trace.costs();
        Matcher acquired = ACQUIRED_AT.matcher(message);
        List<Site> origin = register.isPresent() ? trace.origin(register.getAsInt()) : List.of();
        if (acquired.find()) {
            int index = Integer.parseInt(acquired.group(1));
            origin = costs.stream()
                    .map(Cost::site)
                    .filter(candidate -> candidate.index() == index)
                    .toList();
        }
        Optional<String> value = register.isPresent() ? trace.value(register.getAsInt()) : Optional.empty();
        return new Finding(kind, message, site, register, value, origin, costs, false);
    }

    private static OptionalInt register(String message, Optional<Site> site, Optional<RejectionKind> kind) {
        if (kind.isPresent()
                && List.of(RejectionKind.TOO_COMPLEX, RejectionKind.INFINITE_LOOP)
                        .contains(kind.get())) {
            return OptionalInt.empty();
        }
        Matcher named = NAMED_REGISTER.matcher(message);
        Matcher base = BASE_REGISTER.matcher(site.map(Site::text).orElse(""));
        if (named.find()) {
            return OptionalInt.of(Integer.parseInt(named.group(1)));
        }
        return base.find() ? OptionalInt.of(Integer.parseInt(base.group(1))) : OptionalInt.empty();
    }
}
