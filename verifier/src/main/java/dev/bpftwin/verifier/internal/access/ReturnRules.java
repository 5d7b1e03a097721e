package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.Optional;

/** What a program may return. Predicts the ranges in {@code check_return_code}. */
public final class ReturnRules {
    private static final Range ZERO = new Range(0, 0, false);
    private static final Table<Range> RANGES =
            new Table<>("""
            [all]
            CGROUP_SOCK_ADDR : 1 1 if attach:*_RECVMSG,*_GETPEERNAME,*_GETSOCKNAME
            CGROUP_SOCK_ADDR : 0 3 if has:BIND_RESULTS_HAVE_FLAGS attach:CGROUP_INET4_BIND,CGROUP_INET6_BIND
            CGROUP_SKB : 0 3 if attach:CGROUP_INET_EGRESS
            CGROUP_SOCK_ADDR CGROUP_SKB CGROUP_SOCK SOCK_OPS CGROUP_DEVICE CGROUP_SYSCTL CGROUP_SOCKOPT SK_LOOKUP
                NETFILTER : 0 1
            TRACING : 0 0 if attach:TRACE_FENTRY*,TRACE_FEXIT*,TRACE_FSESSION*
            TRACING : 0 1 if attach:TRACE_ITER
            KPROBE : 0 1 if has:KPROBE_SESSION_RESULTS attach:TRACE_KPROBE_SESSION
            KPROBE : 0 1 if has:UPROBE_SESSIONS attach:TRACE_UPROBE_SESSION
            LSM : 0 1 if attach:LSM_CGROUP
            """, words -> new Range(Integer.parseInt(words.get(0)), Integer.parseInt(words.get(1)), false));

    /**
     * The numbers that a program may return.
     *
     * @param as32Bits whether the lower half of the register alone counts, as a signed number
     */
    public record Range(int min, int max, boolean as32Bits) {}

    private ReturnRules() {}

    /** Tells whether r0 is not looked at, not even for being initialised. */
    public static boolean returnsNothing(Program program) {
        return switch (program.effectiveType()) {
            case LSM -> !program.expects(AttachType.LSM_CGROUP) && hasVoidTarget(program);
            case STRUCT_OPS -> hasVoidTarget(program);
            default -> false;
        };
    }

    /** Tells whether the program is a cgroup's, on an LSM hook that cannot refuse. */
    public static boolean isVoidCgroupHook(Program program) {
        return program.effectiveType() == ProgramType.LSM
                && program.expects(AttachType.LSM_CGROUP)
                && hasVoidTarget(program);
    }

    /** Returns the type that a struct_ops program may hand back a reference to, in place of 0. */
    public static Optional<TypeRef> returnedObject(Program program) {
        if (program.type() == ProgramType.EXT
                && program.effectiveType() == ProgramType.STRUCT_OPS
                && program.profile().has(Behaviour.STRUCT_OPS_RETURN_OBJECTS)) {
            throw new Undecided("it extends a struct_ops program, which crashes this kernel");
        }
        TypeRef target = program.attachPrototype();
        if (program.effectiveType() == ProgramType.STRUCT_OPS
                && program.profile().has(Behaviour.STRUCT_OPS_RETURN_OBJECTS)
                && target != null
                && target.type() instanceof BtfType.Prototype prototype
                && target.btf().underlying(prototype.returnType()) instanceof BtfType.Pointer pointer) {
            return Optional.of(Types.underlying(target.sibling(pointer.target())));
        }
        return Optional.empty();
    }

    /** Returns the range that r0 must be known to lie in, or nothing if any number will do. */
    public static Optional<Range> range(Program program, boolean inExceptionCallback) {
        if (isVoidCgroupHook(program)) {
            return Optional.of(new Range(1, 1, false));
        }
        if ((program.effectiveType() == ProgramType.RAW_TRACEPOINT && program.attachBtfId() != 0)
                || (!inExceptionCallback && returnedObject(program).isPresent())) {
            return Optional.of(ZERO);
        }
        Loaded.HookResult hook = LsmHooks.result(program).orElse(null);
        return Optional.ofNullable(
                hook != null
                        ? new Range(hook.min(), hook.max(), true)
                        : RANGES.find("all", program.effectiveType().name(), program));
    }

    /** Returns the range of the result that a cgroup's programs hand on to each other, or nothing if it may be any. */
    public static Optional<Range> sharedResult(Program program) {
        if (isVoidCgroupHook(program)
                || (program.effectiveType() == ProgramType.CGROUP_SOCKOPT
                        && program.expects(AttachType.CGROUP_GETSOCKOPT))) {
            return Optional.empty();
        }
        if (program.effectiveType() == ProgramType.LSM && program.expects(AttachType.LSM_CGROUP)) {
            Loaded.HookResult hook = LsmHooks.resultOfHook(program);
            return Optional.of(new Range(hook.min(), hook.max(), true));
        }
        return Optional.of(new Range(-Limits.MAX_ERRNO, 0, true));
    }

    static boolean hasVoidTarget(Program program) {
        TypeRef target = program.attachPrototype();
        return target != null && target.type() instanceof BtfType.Prototype prototype && prototype.returnType() == 0;
    }
}
