package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ProgramSpec;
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
        if (isMulti(program)) {
            return wantedBy(program).map(pattern -> inModule(kernel, pattern)).orElse(NONE);
        }
        if (target.isEmpty()) {
            throw Failure.malformed("section " + program.section() + " does not name what to attach to");
        }
        Optional<LoadOptions.TargetProgram> other = options.targetProgram(program.name());
        if (other.isPresent()) {
            int id = other.get()
                    .btf()
                    .find(target, BtfKind.FUNC)
                    .orElseThrow(() -> Failure.noTarget(Errno.ESRCH, "the target program has no function " + target));
            return new AttachPoint(id, other.get().program());
        }
        if (program.type() == ProgramType.EXT) {
            throw Failure.noTarget(
                    Errno.EINVAL, "it replaces " + target + ", and no program with that function was given");
        }
        KernelContext.KernelType found = kernel.require(wantedBy(program).orElseThrow());
        return new AttachPoint(found.id(), found.moduleDescriptor());
    }

    /** Returns what of the kernel's a program's section names. A pattern of functions counts only for its module. */
    static Optional<KernelName> wantedBy(ProgramSpec program) {
        String target = program.attachTarget().orElse("");
        int colon = target.indexOf(':');
        if ((program.type() != ProgramType.TRACING && program.type() != ProgramType.LSM)
                || target.isEmpty()
                || (colon < 0 && isMulti(program))) {
            return Optional.empty();
        }
        KernelName.Role role = switch (attachType(program)) {
            case TRACE_RAW_TP -> KernelName.Role.TRACEPOINT;
            case LSM_MAC, LSM_CGROUP -> KernelName.Role.LSM_HOOK;
            case TRACE_ITER -> KernelName.Role.ITERATOR;
            default -> KernelName.Role.FUNCTION;
        };
        return Optional.of(
                new KernelName(role, target.substring(colon + 1), colon < 0 ? null : target.substring(0, colon)));
    }

    private static AttachType attachType(ProgramSpec program) {
        return AttachType.of(program.attachType()).orElse(AttachType.TRACE_FENTRY);
    }

    private static boolean isMulti(ProgramSpec program) {
        AttachType attach = attachType(program);
        return attach == AttachType.TRACE_FENTRY_MULTI
                || attach == AttachType.TRACE_FEXIT_MULTI
                || attach == AttachType.TRACE_FSESSION_MULTI;
    }

    private static AttachPoint inModule(KernelContext kernel, KernelName pattern) {
        return kernel.facts().modules().stream()
                .filter(module -> module.name().equals(pattern.module()))
                .map(module -> new AttachPoint(0, module.descriptor()))
                .findFirst()
                .orElseThrow(() -> kernel.absences().of(pattern));
    }
}
