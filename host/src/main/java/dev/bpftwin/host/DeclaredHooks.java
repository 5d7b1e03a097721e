package dev.bpftwin.host;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a hook from the name of a section. */
final class DeclaredHooks {
    private static final String FUNCTION = "([^+]+)(?:\\+(0[xX]\\p{XDigit}{1,15}|[1-9]\\d{0,17}|0))?";
    private static final Pattern KPROBE = Pattern.compile(FUNCTION);
    private static final Pattern UPROBE = Pattern.compile("(/[^:]+):" + FUNCTION);
    private static final Pattern TRACEPOINT = Pattern.compile("([^/]+)/([^/]+)");

    private DeclaredHooks() {}

    static Hook of(ProgramSpec program) {
        String target = program.attachTarget().orElseThrow(() -> unclear(program));
        String section = program.section();
        String prefix = section.substring(0, section.indexOf('/'));
        String kind =
                prefix.endsWith(".s") || prefix.endsWith(".w") ? prefix.substring(0, prefix.length() - 2) : prefix;
        Hook hook = switch (kind) {
            case "tp", "tracepoint" -> {
                Matcher parts = parse(TRACEPOINT, target, program);
                yield Hook.tracepoint(parts.group(1), parts.group(2));
            }
            case "kprobe", "kretprobe" -> {
                Matcher parts = parse(KPROBE, target, program);
                yield Hook.kprobe(parts.group(1), offset(parts));
            }
            case "uprobe", "uretprobe" -> {
                Matcher parts = parse(UPROBE, target, program);
                yield Hook.uprobe(Path.of(parts.group(1)), parts.group(2), offset(parts));
            }
            case "ksyscall", "kretsyscall" -> Hook.systemCall(target);
            case "raw_tp", "raw_tracepoint" -> Hook.rawTracepoint(target);
            case "tp_btf", "fentry", "fexit", "fmod_ret", "freplace", "lsm" -> verifiedTarget(section);
            case "iter" -> Hook.iterator();
            default -> throw unclear(program);
        };
        return kind.startsWith("ret", 1) ? hook.onReturn() : hook;
    }

    static Hook verifiedTarget(String name) {
        return Hook.of(
                name,
                Hook.Kind.TRACE,
                (attacher, hook, expected) -> attacher.verifiedTarget(expected.orElse(AttachType.TRACE_FENTRY)));
    }

    private static Matcher parse(Pattern pattern, String target, ProgramSpec program) {
        Matcher parts = pattern.matcher(target);
        if (!parts.matches()) {
            throw unclear(program);
        }
        return parts;
    }

    private static long offset(Matcher parts) {
        String offset = parts.group(parts.groupCount());
        return offset == null ? 0 : Long.decode(offset);
    }

    private static IllegalArgumentException unclear(ProgramSpec program) {
        return new IllegalArgumentException("the section of " + program + " does not say where to attach it, "
                + "or names a kind of hook that this release cannot attach to; give attach a Hook");
    }
}
