package dev.bpftwin.host;

import dev.bpftwin.host.internal.DeclaredHook;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.file.Path;

/** Reads a hook from the name of a section. */
final class DeclaredHooks {
    private DeclaredHooks() {}

    static Hook of(ProgramSpec program) {
        DeclaredHook declared = DeclaredHook.of(program).orElseThrow(() -> unclear(program));
        String name = declared.name();
        Hook hook = switch (declared.kind()) {
            case TRACEPOINT -> Hook.tracepoint(declared.place(), name);
            case KPROBE -> Hook.kprobe(name, declared.offset());
            case UPROBE -> Hook.uprobe(Path.of(declared.place()), name, declared.offset());
            case SYSTEM_CALL -> Hook.systemCall(name);
            case RAW_TRACEPOINT -> Hook.rawTracepoint(name);
            case VERIFIED_TARGET -> verifiedTarget(program.section());
            case ITERATOR -> Hook.iterator();
            case KPROBES -> throw unclear(program);
        };
        return declared.onReturn() ? hook.onReturn() : hook;
    }

    static Hook verifiedTarget(String name) {
        return Hook.of(
                name,
                Hook.Kind.TRACE,
                (attacher, hook, expected) -> attacher.verifiedTarget(expected.orElse(AttachType.TRACE_FENTRY)));
    }

    private static IllegalArgumentException unclear(ProgramSpec program) {
        return new IllegalArgumentException("the section of " + program + " does not say where to attach it, "
                + "or names a kind of hook that this release cannot attach to; give attach a Hook");
    }
}
