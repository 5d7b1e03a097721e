package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a program is verified against.
 *
 * @param owner the program or module whose types {@code typeId} is in; null for the kernel's
 */
record AttachPoint(int typeId, @Nullable Descriptor owner) {
    static final AttachPoint NONE = new AttachPoint(0, null);

    /** Finds what a program's section names, for the types that need it at load time. */
    static AttachPoint of(ProgramSpec program, KernelContext kernel, LoadOptions options) {
        if (program.type() != ProgramType.TRACING
                && program.type() != ProgramType.LSM
                && program.type() != ProgramType.EXT) {
            return NONE;
        }
        String target = program.attachTarget().orElse("");
        int colon = target.indexOf(':');
        String module = colon < 0 ? null : target.substring(0, colon);
        AttachType attach = AttachType.of(program.attachType()).orElse(AttachType.TRACE_FENTRY);
        if (attach == AttachType.TRACE_FENTRY_MULTI
                || attach == AttachType.TRACE_FEXIT_MULTI
                || attach == AttachType.TRACE_FSESSION_MULTI) {
            return module == null ? NONE : inModule(kernel, module);
        }
        if (target.isEmpty()) {
            throw Failure.malformed("section " + program.section() + " does not name what to attach to");
        }
        Optional<LoadOptions.TargetProgram> other = options.targetProgram(program.name());
        if (other.isPresent()) {
            int id = other.get()
                    .btf()
                    .find(target, BtfKind.FUNC)
                    .orElseThrow(() -> missing("the target program has no function " + target));
            return new AttachPoint(id, other.get().program());
        }
        if (program.type() == ProgramType.EXT) {
            throw new Failure(
                    Stage.RELOCATION,
                    Errno.EINVAL,
                    "it replaces " + target + ", and no program with that function was given");
        }
        return inKernel(kernel, attach, module, target.substring(colon + 1));
    }

    private static AttachPoint inKernel(KernelContext kernel, AttachType attach, @Nullable String module, String name) {
        record Naming(String what, String prefix, BtfKind kind) {}
        Naming naming = switch (attach) {
            case TRACE_RAW_TP -> new Naming("tracepoint", "btf_trace_", BtfKind.TYPEDEF);
            case LSM_MAC, LSM_CGROUP -> new Naming("BPF LSM hook", "bpf_lsm_", BtfKind.FUNC);
            case TRACE_ITER -> new Naming("iterator", "bpf_iter_", BtfKind.FUNC);
            default -> new Naming("function", "", BtfKind.FUNC);
        };
        return kernel.find(naming.prefix() + name, naming.kind(), module)
                .map(found -> new AttachPoint(found.id(), found.moduleDescriptor()))
                .orElseThrow(() -> missing(
                        "this kernel has no " + naming.what() + " " + name + (module == null ? "" : " in " + module)));
    }

    private static AttachPoint inModule(KernelContext kernel, String name) {
        return kernel.facts().modules().stream()
                .filter(module -> module.name().equals(name))
                .map(module -> new AttachPoint(0, module.descriptor()))
                .findFirst()
                .orElseThrow(() -> missing("this kernel has no module " + name + " with BTF"));
    }

    private static Failure missing(String reason) {
        return new Failure(Stage.RELOCATION, Errno.ESRCH, reason);
    }
}
