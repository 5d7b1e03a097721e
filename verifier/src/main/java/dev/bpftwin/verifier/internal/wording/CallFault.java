package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.LICENSE;
import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.kernel.RejectionKind.SLEEPING;
import static dev.bpftwin.kernel.RejectionKind.TOO_COMPLEX;
import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.kernel.RejectionKind.UNAVAILABLE_FUNCTION;
import static dev.bpftwin.kernel.RejectionKind.UNINITIALIZED_REGISTER;
import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ATTACH_MESSAGES_NAME_SESSIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPER_REFUSAL_NAMES_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_ARGUMENT_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEP_MESSAGES_NAME_CONTEXT;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** Why a program may not call a function at all, or not here. */
public enum CallFault implements Fault {
    UNDER_LOCK(invalid(LOCKING, "function calls are not allowed while holding a lock\n")),
    KFUNC_SLEEPS_IN_SECTION(denied(SLEEPING, "kernel func {function} is sleepable within {section}\n")),
    NO_RCU_TAGS(denied(LOCKING, "no vmlinux btf rcu tag support for kfunc {function}\n")),
    KFUNC_NEEDS_RCU(denied(LOCKING, "kernel func {function} requires RCU critical section protection\n")),
    UNKNOWN_HELPER(invalid(UNAVAILABLE_FUNCTION, "invalid func unknown#{id}\n")),
    HELPER_NOT_OFFERED(invalid(UNAVAILABLE_FUNCTION, "unknown func {function}#{id}\n")
            .with(HELPER_REFUSAL_NAMES_TYPE, "program of this type cannot use helper {function}#{id}\n")),
    HELPER_NEEDS_GPL(invalid(LICENSE, "cannot call GPL-restricted function from non-GPL compatible program\n")),
    HELPER_NOT_ALLOWED_HERE(invalid(UNAVAILABLE_FUNCTION, "helper call is not allowed in probe\n")),
    HELPER_SLEEPS(invalid(SLEEPING, "helper call might sleep in a non-sleepable prog\n")
            .with(SLEEP_MESSAGES_NAME_CONTEXT, "sleepable helper {function}#{id} in {context}\n")),
    HELPER_SLEEPS_IN_SECTION(invalid(SLEEPING, "sleepable helper {function}#{id} in {section}\n")),
    FUNC_IP_NEEDS_TRAMPOLINE(failing(
                    UNAVAILABLE_FUNCTION,
                    Errno.ENOTSUPP,
                    "func {function}#{id} supported only for fentry/fexit/fmod_ret programs\n")
            .with(
                    ATTACH_MESSAGES_NAME_SESSIONS,
                    "func {function}#{id} supported only for fentry/fexit/fsession/fmod_ret programs\n")),
    FUNC_IP_UNSUPPORTED(failing(
            UNAVAILABLE_FUNCTION, Errno.ENOTSUPP, "func {function}#{id} not supported for program type {type}\n")),
    PERCPU_SIZE_UNKNOWN(invalid(TYPE_INFO, "unable to resolve the size of type '{type}': -22\n")),
    HELPER_RESULT_TYPE_MISSING(invalid(UNSUPPORTED, "invalid return type 8 of func {function}#{id}\n")),
    TRAP(failing(UNINITIALIZED_REGISTER, Errno.EFAULT, "unexpected __bpf_trap() due to uninitialized variable?\n")),
    DESTRUCTIVE_KFUNC(denied(PRIVILEGE, "destructive kfunc calls require CAP_SYS_BOOT capabilities\n")
            .with(KFUNC_ARGUMENT_KINDS, "destructive kfunc calls require CAP_SYS_BOOT capability\n")),
    KFUNC_NEEDS_PERFMON(
            failing(PRIVILEGE, Errno.EPERM, "{function} is allowed only to CAP_PERFMON and CAP_SYS_ADMIN\n")),
    KFUNC_SLEEPS(denied(SLEEPING, "program must be sleepable to call sleepable kfunc {function}\n")),
    EARLY_KFUNC_SLEEPS(invalid(SLEEPING, "kernel function {function} is sleepable but the program is not\n")),
    KFUNC_NOT_IN_JIT(failing(UNSUPPORTED, Errno.ENOTSUPP, "JIT does not support calling kfunc {function}#{id}\n")),
    KFUNC_NOT_OFFERED(denied(UNAVAILABLE_FUNCTION, "calling kernel function {function} is not allowed\n")),
    ACQUIRES_NON_OBJECT(invalid(UNSUPPORTED, "acquire kernel function does not return PTR_TO_BTF_ID\n")),
    WRITABLE_SLICE_FORBIDDEN(invalid(READ_ONLY, "the prog does not allow writes to packet data\n")),
    UNSUPPORTED_KFUNC_RESULT(invalid(
            UNSUPPORTED, "kernel function {function} returns pointer type {type:kind} {type:name} is not supported\n")),
    GLOBAL_CALL_UNDER_LOCK(invalid(
            LOCKING, "global function calls are not allowed while holding a lock,\nuse static function instead\n")),
    GLOBAL_CALL_WITHOUT_PREEMPTION(invalid(
            SLEEPING,
            "global function calls are not allowed with preemption disabled,\nuse static function instead\n")),
    GLOBAL_CALL_WITHOUT_INTERRUPTS(invalid(
            SLEEPING, "global function calls are not allowed with IRQs disabled,\nuse static function instead\n")),
    GLOBAL_CALL_MAY_SLEEP(invalid(
                    SLEEPING,
                    "global functions that may sleep are not allowed in non-sleepable context,\ni.e., in a RCU/IRQ/preempt-disabled section, or in\na non-sleepable BPF program context\n")
            .with(SLEEP_MESSAGES_NAME_CONTEXT, "sleepable global function {function}() called in {context}\n")),
    UNRESOLVED_KFUNC_REACHED(
            invalid(UNAVAILABLE_FUNCTION, "invalid kernel function call not eliminated in verifier pass\n")),
    NEGATIVE_MODULE_INDEX(
            invalid(UNAVAILABLE_FUNCTION, "negative offset disallowed for kernel module function call\n")),
    MODULE_WITHOUT_FD_ARRAY(
            failing(UNAVAILABLE_FUNCTION, Errno.EPROTO, "kfunc offset > 0 without fd_array is invalid\n")),
    INVALID_MODULE_DESCRIPTOR(invalid(UNAVAILABLE_FUNCTION, "invalid module BTF fd specified\n")),
    BTF_NOT_OF_MODULE(invalid(UNAVAILABLE_FUNCTION, "BTF fd for kfunc is not a module BTF\n")),
    KFUNC_ID_NOT_POSITIVE(invalid(UNAVAILABLE_FUNCTION, "invalid kernel function btf_id {id}\n")),
    KFUNC_WITHOUT_TWIN(
            invalid(
                    UNAVAILABLE_FUNCTION,
                    "cannot find function {function}_impl in BTF\nkernel function btf_id {id} does not have a valid func_proto\n")),
    KFUNC_ID_NOT_A_FUNCTION(invalid(UNAVAILABLE_FUNCTION, "kernel btf_id {id:unsigned} is not a function\n")),
    KFUNC_WITHOUT_ADDRESS(invalid(UNAVAILABLE_FUNCTION, "cannot find address for kernel function {function}\n")),
    KFUNC_NEEDS_DEVICE(invalid(UNAVAILABLE_FUNCTION, "metadata kfuncs require device-bound program\n")),
    NEEDS_CAP_BPF(failing(
                    PRIVILEGE,
                    Errno.EPERM,
                    "loading/calling other bpf or kernel functions are allowed for CAP_BPF and CAP_SYS_ADMIN\n")
            .without(KFUNCS, "function calls to other bpf functions are allowed for CAP_BPF and CAP_SYS_ADMIN\n")),
    KFUNC_WITHOUT_KERNEL_BTF(failing(
            UNSUPPORTED, Errno.ENOTSUPP, "calling kernel function is not supported without CONFIG_DEBUG_INFO_BTF\n")),
    KFUNC_NEEDS_GPL(invalid(LICENSE, "cannot call kernel function from non-GPL compatible program\n")),
    TOO_MANY_KFUNCS(failing(TOO_COMPLEX, Errno.E2BIG, "too many different kernel function calls\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    CallFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
