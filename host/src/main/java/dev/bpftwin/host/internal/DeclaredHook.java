package dev.bpftwin.host.internal;

import dev.bpftwin.loader.ProgramSpec;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the name of a tracing program's section says of where it goes.
 *
 * @param place a tracepoint's category or a uprobe's file, and otherwise empty
 */
public record DeclaredHook(Kind kind, String place, String name, long offset, boolean onReturn) {
    private static final String FUNCTION = "([^+]+)(?:\\+(0[xX]\\p{XDigit}{1,15}|[1-9]\\d{0,17}|0))?";
    private static final Pattern KPROBE = Pattern.compile(FUNCTION);
    private static final Pattern UPROBE = Pattern.compile("(/[^:]+):" + FUNCTION);
    private static final Pattern TRACEPOINT = Pattern.compile("([^/]+)/([^/]+)");

    /** The sorts of hook that a section can name. */
    public enum Kind {
        TRACEPOINT,
        RAW_TRACEPOINT,
        KPROBE,
        /** The functions that a pattern matches. */
        KPROBES,
        SYSTEM_CALL,
        UPROBE,
        /** What the program was verified against: a function, an LSM hook or a BTF tracepoint. */
        VERIFIED_TARGET,
        ITERATOR
    }

    /** Reads a program's section, if that says enough. */
    public static Optional<DeclaredHook> of(ProgramSpec program) {
        String section = program.effectiveSection();
        String prefix = section.substring(0, Math.max(0, section.indexOf('/')));
        String word =
                prefix.endsWith(".s") || prefix.endsWith(".w") ? prefix.substring(0, prefix.length() - 2) : prefix;
        return program.attachTarget().flatMap(target -> of(word, target, word.startsWith("ret", 1)));
    }

    private static Optional<DeclaredHook> of(String word, String target, boolean onReturn) {
        Function<Kind, Optional<DeclaredHook>> named =
                kind -> Optional.of(new DeclaredHook(kind, "", target, 0, onReturn));
        return switch (word) {
            case "tp", "tracepoint" ->
                parse(TRACEPOINT, target)
                        .map(parts -> new DeclaredHook(Kind.TRACEPOINT, parts.group(1), parts.group(2), 0, false));
            case "kprobe", "kretprobe" ->
                parse(KPROBE, target)
                        .map(parts -> new DeclaredHook(Kind.KPROBE, "", parts.group(1), offset(parts), onReturn));
            case "uprobe", "uretprobe" ->
                parse(UPROBE, target)
                        .map(parts ->
                                new DeclaredHook(Kind.UPROBE, parts.group(1), parts.group(2), offset(parts), onReturn));
            case "kprobe.multi", "kretprobe.multi", "kprobe.session" -> named.apply(Kind.KPROBES);
            case "ksyscall", "kretsyscall" -> named.apply(Kind.SYSTEM_CALL);
            case "raw_tp", "raw_tracepoint" -> named.apply(Kind.RAW_TRACEPOINT);
            case "tp_btf", "fentry", "fexit", "fsession", "fmod_ret", "freplace", "lsm" ->
                named.apply(Kind.VERIFIED_TARGET);
            case "iter" -> named.apply(Kind.ITERATOR);
            default -> Optional.empty();
        };
    }

    private static Optional<Matcher> parse(Pattern pattern, String target) {
        return Optional.of(pattern.matcher(target)).filter(Matcher::matches);
    }

    private static long offset(Matcher parts) {
        String offset = parts.group(parts.groupCount());
        return offset == null ? 0 : Long.decode(offset);
    }
}
