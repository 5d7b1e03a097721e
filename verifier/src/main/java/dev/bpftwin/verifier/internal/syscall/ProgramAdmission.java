package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.btf.KernelNames;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Departures;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Optional;

/**
 * The checks of {@code BPF_PROG_LOAD} before and after the verifier. None of them writes to the log. Predicts
 * {@code bpf_prog_load}.
 */
public final class ProgramAdmission {
    private static final int MAX_INSTRUCTIONS = 1_000_000;
    private static final int MAX_UNPRIVILEGED_INSTRUCTIONS = 4096;
    private static final int MAX_TYPE_ID = 0xfffff;
    private static final int OLD_FLAGS = ProgramLoad.STRICT_ALIGNMENT
            | ProgramLoad.ANY_ALIGNMENT
            | ProgramLoad.TEST_RND_HI32
            | ProgramLoad.TEST_STATE_FREQ
            | ProgramLoad.SLEEPABLE;

    private ProgramAdmission() {}

    public static Program admit(Profile profile, ProgramLoad request, DescriptorTable descriptors) {
        ProgramType type = request.type();
        require(
                request.descriptorArray().isEmpty() || profile.has(Behaviour.DESCRIPTOR_ARRAYS),
                RejectionKind.REQUEST,
                Errno.E2BIG);
        int known = OLD_FLAGS
                | (profile.has(Behaviour.XDP_FRAGMENTS) ? ProgramLoad.XDP_HAS_FRAGS : 0)
                | (profile.has(Behaviour.DEVICE_BOUND_FLAG) ? ProgramLoad.XDP_DEV_BOUND_ONLY : 0)
                | (profile.has(Behaviour.REGISTER_INVARIANTS_FLAG) ? ProgramLoad.TEST_REG_INVARIANTS : 0);
        require((request.flags() & ~known) == 0, RejectionKind.REQUEST, Errno.EINVAL);
        int limit = profile.capable(Capability.BPF) ? MAX_INSTRUCTIONS : MAX_UNPRIVILEGED_INSTRUCTIONS;
        require(!request.instructions().isEmpty(), RejectionKind.REQUEST, Errno.E2BIG);
        require(request.instructions().size() <= limit, RejectionKind.TOO_COMPLEX, Errno.E2BIG);
        require(ProgramTypes.mayLoad(profile, type), RejectionKind.PRIVILEGE, Errno.EPERM);

        Optional<Integer> target = request.attachTarget().map(Descriptor::number);
        VerifiedProgram targetProgram = target.flatMap(number -> descriptors.find(number, VerifiedProgram.class))
                .orElse(null);
        boolean manyTargets = Program.hasManyTargets(profile, request.expectedAttachType());
        LoadedBtf attachBtf = null;
        if (targetProgram == null && (target.isPresent() || request.attachBtfId() != 0 || manyTargets)) {
            attachBtf = (target.isPresent()
                            ? descriptors.findBtf(target.get())
                            : profile.kernelTypes().map(LoadedBtf::ofKernel))
                    .orElseThrow(() -> Refusal.silent(RejectionKind.ATTACH_TARGET, Errno.EINVAL));
            require(target.isEmpty() || profile.has(Behaviour.MODULE_TYPES), RejectionKind.ATTACH_TARGET, Errno.EINVAL);
            require(attachBtf.isKernel(), RejectionKind.ATTACH_TARGET, Errno.ENOTSUPP);
        }
        LoadedBtf own =
                request.btf().flatMap(btf -> descriptors.findBtf(btf.number())).orElse(null);
        Program program =
                new Program(profile, request, descriptors, own, attachType(request), attachBtf, targetProgram, null);
        require(namesTargetProperly(program), RejectionKind.ATTACH_TARGET, Errno.EINVAL);
        require(ProgramTypes.takes(profile, type, program.expectedAttachType()), RejectionKind.REQUEST, Errno.EINVAL);
        requireOffered(program);
        KernelNames.objectName(request.name());
        return program;
    }

    /** Ties a program that passed the verifier to the maps of programs that it uses. */
    public static void install(VerifiedProgram verified) {
        for (ModelMap map : verified.maps()) {
            boolean redirects = map.type() == MapType.DEVMAP || map.type() == MapType.CPUMAP;
            if (map.type() == MapType.PROG_ARRAY
                    || (redirects && verified.program().profile().has(Behaviour.XDP_FRAGMENTS))) {
                require(TailCallOwner.admit(map, verified), RejectionKind.MAP_USE, Errno.EINVAL);
            }
        }
    }

    /** An instruction array serves one program, even after that is gone. */
    public static void takeJumpTables(VerifiedProgram verified) {
        for (ModelMap map : verified.maps()) {
            if (map.type() == MapType.INSN_ARRAY) {
                map.state().take();
            }
        }
    }

    private static void requireOffered(Program program) {
        ProgramType type = program.type();
        // A vendor switches off tracing and LSM programs by where they attach.
        String kind = AttachType.of(program.expectedAttachType())
                .filter(hook -> type == ProgramType.TRACING || type == ProgramType.LSM)
                .map(hook -> String.join(" ", type.name(), hook.name()))
                .orElse(type.name());
        Departures departures = program.profile().departures();
        int errno = departures.withheld("program", kind);
        require(errno == 0, RejectionKind.UNSUPPORTED, errno);
        if (!ProgramTypes.exists(program.profile(), type)) {
            departures.confirmLack("program", kind);
            throw Refusal.silent(RejectionKind.UNSUPPORTED, Errno.EINVAL);
        }
    }

    private static int attachType(ProgramLoad request) {
        if (request.expectedAttachType() != 0) {
            return request.expectedAttachType();
        }
        return switch (request.type()) {
            case CGROUP_SOCK -> AttachType.CGROUP_INET_SOCK_CREATE.number();
            case SK_REUSEPORT -> AttachType.SK_REUSEPORT_SELECT.number();
            default -> 0;
        };
    }

    private static boolean namesTargetProperly(Program program) {
        int id = program.attachBtfId();
        if (program.hasManyTargets()) {
            return program.type() == ProgramType.TRACING && program.attachBtf() != null && id == 0;
        }
        if (id < 0 || id > MAX_TYPE_ID || (id == 0 && program.attachBtf() != null)) {
            return false;
        }
        return switch (program.type()) {
            case TRACING, EXT -> true;
            case LSM, STRUCT_OPS -> program.targetProgram() == null;
            default -> id == 0 && program.targetProgram() == null;
        };
    }

    private static void require(boolean holds, RejectionKind kind, int errno) {
        if (!holds) {
            throw Refusal.silent(kind, errno);
        }
    }
}
