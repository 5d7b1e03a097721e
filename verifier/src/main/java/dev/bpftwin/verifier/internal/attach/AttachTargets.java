package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.AttachTarget;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.AttachFault;
import dev.bpftwin.verifier.internal.wording.ExtensionFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Finds what a program attaches to, and checks that it may. Predicts {@code check_attach_btf_id} and
 * {@code bpf_check_attach_target}.
 */
public final class AttachTargets {
    private static final String TRACEPOINT_PREFIX = "btf_trace_";
    private static final String TEMPLATE_PREFIX = "__bpf_trace_";

    /** Stands in for the targets of a program that has many. It takes no arguments. */
    private static final String ANY_FUNCTION = "bpf_multi_func";

    private static final Set<String> FAULTABLE_TRACEPOINTS = Set.of("sys_enter", "sys_exit");

    private AttachTargets() {}

    /** Returns the program with its target, or throws a refusal whose text is not yet in the log. */
    public static Program resolve(Program program, List<SubprogramSummary> subprograms, LogBuffer log) {
        checkSleepable(program);
        return switch (program.type()) {
            case STRUCT_OPS ->
                program.attachedTo(StructOps.resolve(program, subprograms), program.expectedAttachType());
            case TRACING, LSM, EXT -> resolveFunction(program, subprograms, log);
            default -> program;
        };
    }

    /** Refuses a resolved program that uses no arena, if its arguments point into one. */
    public static void checkWithoutArena(Program program) {
        if (takesArena(program)) {
            throw AttachFault.ARENA_ARGUMENT_WITHOUT_ARENA.refusal(program.attachName());
        }
    }

    static boolean takesArena(Program program) {
        for (ContextArgument argument : program.contextArguments()) {
            if (argument.region() == Region.ARENA) {
                return true;
            }
        }
        return false;
    }

    static Refusal refuseSilently() {
        return Refusal.silent(RejectionKind.ATTACH_TARGET, Errno.EINVAL);
    }

    private static void checkSleepable(Program program) {
        if (program.type() == ProgramType.SYSCALL && !program.sleepable()) {
            throw AttachFault.SYSCALL_NOT_SLEEPABLE.refusal();
        }
        if (!program.sleepable()) {
            return;
        }
        boolean byHook = program.profile().has(Behaviour.SLEEPABLE_BY_ATTACH_TYPE);
        boolean allowed = switch (program.type()) {
            case SYSCALL -> true;
            case KPROBE -> program.profile().has(Behaviour.SLEEPABLE_UPROBES);
            case STRUCT_OPS -> byHook;
            case TRACEPOINT, RAW_TRACEPOINT -> program.profile().has(Behaviour.SLEEPABLE_TRACEPOINTS);
            case TRACING ->
                !byHook
                        || program.tracesFunctions()
                        || program.expects(AttachType.TRACE_ITER)
                        || (program.expects(AttachType.TRACE_RAW_TP)
                                && program.profile().has(Behaviour.SLEEPABLE_TRACEPOINTS));
            case LSM ->
                !program.expects(AttachType.LSM_CGROUP) || !program.profile().has(Behaviour.CGROUP_LSM_NEVER_SLEEPS);
            default -> false;
        };
        if (allowed) {
            return;
        }
        boolean cgroupHook = program.type() == ProgramType.LSM;
        throw cgroupHook ? AttachFault.SLEEPABLE_CGROUP_HOOK.refusal() : AttachFault.SLEEPABLE_TYPE.refusal();
    }

    static boolean seesResult(Program program) {
        return program.expects(AttachType.TRACE_FEXIT)
                || program.isSession()
                || program.expects(AttachType.MODIFY_RETURN);
    }

    private static Program resolveFunction(Program program, List<SubprogramSummary> subprograms, LogBuffer log) {
        TypeRef named = namedType(program);
        VerifiedProgram host = program.targetProgram();
        boolean extension = program.type() == ProgramType.EXT;
        if (host == null && extension) {
            throw ExtensionFault.OF_KERNEL_FUNCTION.refusal();
        }
        int subprogram = host == null ? -1 : ProgramTargets.find(program, subprograms, host, named);
        AttachTarget target;
        if (program.expects(AttachType.TRACE_RAW_TP)) {
            target = tracepoint(program, named, log);
        } else if (program.expects(AttachType.TRACE_ITER)) {
            TypeRef prototype = prototype(named);
            CallingConvention.check(program.profile(), named.name(), prototype);
            target = new AttachTarget(named.name(), prototype, subprogram, List.of(), null);
        } else {
            target = function(program, subprograms, named, subprogram);
        }
        int attachType = extension && host != null ? host.program().expectedAttachType() : program.expectedAttachType();
        Program attached = program.attachedTo(target, attachType);
        if (attached.expects(AttachType.TRACE_ITER)) {
            return attached.attachedTo(IteratorTargets.withArguments(attached, target), attachType);
        }
        if (!attached.expects(AttachType.TRACE_RAW_TP) && host == null) {
            KernelHooks.checkPermitted(attached, named);
        }
        return attached;
    }

    private static TypeRef namedType(Program program) {
        int id = program.hasManyTargets() ? anyFunction(program) : program.attachBtfId();
        if (id == 0) {
            throw AttachFault.NO_TARGET.refusal();
        }
        VerifiedProgram host = program.targetProgram();
        LoadedBtf types = host == null ? program.attachBtf() : ProgramTargets.types(host.program());
        if (types == null) {
            throw AttachFault.TARGET_WITHOUT_BTF.refusal();
        }
        if (!types.btf().hasType(id)) {
            throw AttachFault.INVALID_TARGET_ID.refusal(id);
        }
        return types.ref(id);
    }

    private static int anyFunction(Program program) {
        LoadedBtf types = program.attachBtf();
        return types == null ? 0 : types.btf().find(ANY_FUNCTION, BtfKind.FUNC).orElse(0);
    }

    /** Returns the prototype that a function was compiled with, which for some kfuncs is not what callers see. */
    private static TypeRef fullPrototype(Program program, TypeRef function) {
        TypeRef declared = prototype(function);
        OptionalInt twin = function.kernel() ? Kfuncs.twin(function.name(), program.profile()) : OptionalInt.empty();
        return twin.isPresent() && program.profile().has(Behaviour.TRACED_KFUNCS_SHOW_ALL_ARGUMENTS)
                ? prototype(function.sibling(twin.getAsInt()))
                : declared;
    }

    private static TypeRef prototype(TypeRef function) {
        if (function.type() instanceof BtfType.Func func) {
            return function.sibling(func.prototype());
        }
        throw AttachFault.NOT_A_FUNCTION.refusal(function.id());
    }

    private static AttachTarget function(Program program, List<SubprogramSummary> own, TypeRef named, int subprogram) {
        boolean extension = program.type() == ProgramType.EXT;
        boolean hook = program.expects(AttachType.LSM_MAC)
                || (program.expects(AttachType.LSM_CGROUP) && program.profile().has(Behaviour.CGROUP_LSM));
        if (!extension && !hook && !program.tracesFunctions()) {
            throw refuseSilently();
        }
        TypeRef prototype = fullPrototype(program, named);
        if (extension) {
            Freplace.check(program, own, named);
        }
        VerifiedProgram host = program.targetProgram();
        boolean typed = host == null || !host.subprograms().get(subprogram).unreliable();
        if (typed) {
            checkConvention(program, named.name(), prototype);
        }
        if (program.hasManyTargets()) {
            return new AttachTarget(named.name(), prototype, subprogram, List.of(), null);
        }
        if (host == null && !hasSymbol(program.profile(), named.name()).orElse(true)) {
            throw AttachFault.NO_ADDRESS.refusal(named.name());
        }
        if (program.sleepable()) {
            if (host != null || !KernelHooks.maySleep(program, named.name())) {
                throw AttachFault.TARGET_NOT_SLEEPABLE.refusal(named.name());
            }
        } else if (program.expects(AttachType.MODIFY_RETURN)) {
            if (host != null) {
                throw AttachFault.MODIFIES_PROGRAM.refusal();
            }
            if (!KernelHooks.isModifiable(program.profile(), named.name())) {
                throw AttachFault.NOT_MODIFIABLE.refusal(named.name());
            }
        }
        return new AttachTarget(named.name(), typed ? prototype : null, subprogram, List.of(), null);
    }

    private static void checkConvention(Program program, String name, TypeRef prototype) {
        int resultSize = CallingConvention.check(program.profile(), name, prototype);
        if (resultSize > Long.BYTES && seesResult(program) && program.profile().has(Behaviour.NO_WIDE_RESULTS)) {
            throw AttachFault.WIDE_RESULT.refusal(name);
        }
    }

    private static Optional<Boolean> hasSymbol(Profile profile, String name) {
        return profile.facts().symbols().map(symbols -> symbols.address(name).isPresent());
    }

    private static AttachTarget tracepoint(Program program, TypeRef typedef, LogBuffer log) {
        if (program.targetProgram() != null) {
            throw AttachFault.TRACEPOINT_IN_PROGRAM.refusal();
        }
        Btf btf = typedef.btf();
        if (btf.kind(typedef.id()) != BtfKind.TYPEDEF) {
            throw AttachFault.NOT_A_TYPEDEF.refusal(typedef.id());
        }
        if (!typedef.name().startsWith(TRACEPOINT_PREFIX)) {
            throw AttachFault.WRONG_TARGET_NAME.refusal(typedef.id(), typedef.name());
        }
        String name = typedef.name().substring(TRACEPOINT_PREFIX.length());
        if (program.sleepable()
                && !FAULTABLE_TRACEPOINTS.contains(name)
                && program.profile().has(Behaviour.SLEEPABLE_TRACEPOINTS)) {
            throw AttachFault.TRACEPOINT_NOT_FAULTABLE.refusal(name);
        }
        if (program.profile().has(Behaviour.TRACEPOINT_TEMPLATES)) {
            // Only the template names the parameters. One that several tracepoints share cannot be found by name, but
            // it has the types of the typedef.
            OptionalInt template = btf.find(TEMPLATE_PREFIX + name, BtfKind.FUNC);
            if (template.isPresent()) {
                return new AttachTarget(name, prototype(typedef.sibling(template.getAsInt())), -1, List.of(), null);
            }
            if (hasSymbol(program.profile(), TEMPLATE_PREFIX + name).orElse(false)) {
                log.say(Remark.NO_TRACEPOINT_TEMPLATE, typedef.name());
            }
        }
        if (btf.underlying(typedef.id()) instanceof BtfType.Pointer pointer
                && btf.kind(pointer.target()) == BtfKind.FUNC_PROTO) {
            return new AttachTarget(name, typedef.sibling(pointer.target()), -1, List.of(), null);
        }
        throw refuseSilently();
    }
}
