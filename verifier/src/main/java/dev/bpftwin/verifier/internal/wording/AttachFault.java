package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.ATTACH_TARGET;
import static dev.bpftwin.kernel.RejectionKind.LICENSE;
import static dev.bpftwin.kernel.RejectionKind.REFERENCE;
import static dev.bpftwin.kernel.RejectionKind.SLEEPING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ATTACH_MESSAGES_NAME_SESSIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DENIALS_NAME_THE_FUNCTION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FUNCTION_SESSIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_BY_ATTACH_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_TRACEPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_UPROBES;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the target that a program attaches to, or with a prototype that the kernel must call. */
public enum AttachFault implements Fault {
    SYSCALL_NOT_SLEEPABLE(invalid(SLEEPING, "Syscall programs can only be sleepable\n")),
    SLEEPABLE_CGROUP_HOOK(invalid(SLEEPING, "BPF_LSM_CGROUP programs cannot be sleepable\n")
            .with(
                    SLEEPABLE_BY_ATTACH_TYPE,
                    "Only fentry/fexit/fmod_ret, lsm, iter, uprobe, and struct_ops programs can be sleepable\n")
            .with(
                    ATTACH_MESSAGES_NAME_SESSIONS,
                    "Only fentry/fexit/fsession/fmod_ret, lsm, iter, uprobe, and struct_ops programs can be sleepable\n")
            .with(SLEEPABLE_TRACEPOINTS, "Program of this type cannot be sleepable\n")),
    SLEEPABLE_TYPE(invalid(SLEEPING, "Only fentry/fexit/fmod_ret, lsm, and kprobe/uprobe programs can be sleepable\n")
            .with(
                    SLEEPABLE_BY_ATTACH_TYPE,
                    "Only fentry/fexit/fmod_ret, lsm, iter, uprobe, and struct_ops programs can be sleepable\n")
            .with(
                    ATTACH_MESSAGES_NAME_SESSIONS,
                    "Only fentry/fexit/fsession/fmod_ret, lsm, iter, uprobe, and struct_ops programs can be sleepable\n")
            .with(SLEEPABLE_TRACEPOINTS, "Program of this type cannot be sleepable\n")
            .without(SLEEPABLE_UPROBES, "Only fentry/fexit/fmod_ret and lsm programs can be sleepable\n")),
    NO_TARGET(invalid(ATTACH_TARGET, "Tracing programs must provide btf_id\n")),
    TARGET_WITHOUT_BTF(
            invalid(ATTACH_TARGET, "FENTRY/FEXIT program can only be attached to another program annotated with BTF\n")
                    .with(
                            ATTACH_MESSAGES_NAME_SESSIONS,
                            "Tracing program can only be attached to another program annotated with BTF\n")),
    INVALID_TARGET_ID(invalid(ATTACH_TARGET, "attach_btf_id {id} is invalid\n")),
    NOT_A_FUNCTION(invalid(ATTACH_TARGET, "attach_btf_id {id} is not a function\n")),
    NO_ADDRESS(failing(ATTACH_TARGET, Errno.ENOENT, "The address of function {function} cannot be found\n")),
    TARGET_NOT_SLEEPABLE(invalid(SLEEPING, "{function} is not sleepable\n")),
    MODIFIES_PROGRAM(invalid(ATTACH_TARGET, "can't modify return codes of BPF programs\n")),
    NOT_MODIFIABLE(invalid(ATTACH_TARGET, "{function}() is not modifiable\n")),
    WIDE_RESULT(failing(
            ATTACH_TARGET,
            Errno.EOPNOTSUPP,
            "Attach to function {function} with a >8 byte return value is not supported for this attach type\n")),
    TRACEPOINT_IN_PROGRAM(invalid(ATTACH_TARGET, "Only FENTRY/FEXIT progs are attachable to another BPF prog\n")
            .with(
                    ATTACH_MESSAGES_NAME_SESSIONS,
                    "Only FENTRY/FEXIT/FSESSION progs are attachable to another BPF prog\n")),
    TRACEPOINT_NOT_FAULTABLE(invalid(SLEEPING, "Sleepable program cannot attach to non-faultable tracepoint {name}\n")),
    NOT_A_TYPEDEF(invalid(ATTACH_TARGET, "attach_btf_id {id} is not a typedef\n")),
    WRONG_TARGET_NAME(invalid(ATTACH_TARGET, "attach_btf_id {id} points to wrong type name {name}\n")),
    TOO_MANY_ARGUMENTS(invalid(ATTACH_TARGET, "The function {function} has {count} arguments. Too many.\n")),
    UNSUPPORTED_RESULT(invalid(ATTACH_TARGET, "The function {function} return type {type:kind} is unsupported.\n")),
    VARIADIC(invalid(ATTACH_TARGET, "The function {function} with variable args is unsupported.\n")),
    UNSUPPORTED_ARGUMENT(
            invalid(ATTACH_TARGET, "The function {function} arg{index} type {type:kind} is unsupported.\n")),
    VOID_ARGUMENT(invalid(ATTACH_TARGET, "The function {function} has malformed void argument.\n")),
    UNTRACEABLE(invalid(ATTACH_TARGET, "")
            .with(DENIALS_NAME_THE_FUNCTION, "Attaching tracing programs to function '{function}' is rejected.\n")),
    NEVER_RETURNS(invalid(ATTACH_TARGET, "Attaching fexit/fmod_ret to __noreturn functions is rejected.\n")
            .with(
                    DENIALS_NAME_THE_FUNCTION,
                    "Attaching fexit/fmod_ret to __noreturn function '{function}' is rejected.\n")
            .with(
                    FUNCTION_SESSIONS,
                    "Attaching fexit/fsession/fmod_ret to __noreturn function '{function}' is rejected.\n")),
    LSM_NOT_GPL(invalid(LICENSE, "LSM programs must have a GPL compatible license\n")),
    DISABLED_HOOK(invalid(ATTACH_TARGET, "attach_btf_id {id} points to disabled hook {function}\n")),
    NO_SUCH_SUBPROGRAM(invalid(ATTACH_TARGET, "Subprog {function} doesn't exist\n")),
    TRACES_EXCEPTION_CALLBACK(invalid(ATTACH_TARGET, "FENTRY/FEXIT programs cannot attach to exception callback\n")
            .with(ATTACH_MESSAGES_NAME_SESSIONS, "Tracing programs cannot attach to exception callback\n")),
    TARGET_TAKES_ARENA(
            failing(ATTACH_TARGET, Errno.EOPNOTSUPP, "Cannot attach to a target with arena context arguments\n")),
    NESTED_TRACING(invalid(ATTACH_TARGET, "Cannot nest tracing program attach more than once\n")),
    RECURSIVE(invalid(ATTACH_TARGET, "Cannot recursively attach\n")),
    STRUCT_OPS_NOT_GPL(invalid(LICENSE, "struct ops programs must have a GPL compatible license\n")),
    INVALID_MEMBER_INDEX(invalid(ATTACH_TARGET, "attach to invalid member idx {index:unsigned} of struct {struct}\n")),
    MEMBER_NOT_A_FUNCTION(
            invalid(ATTACH_TARGET, "attach to invalid member {member}(@idx {index}) of struct {struct}\n")),
    UNSUPPORTED_MEMBER(invalid(ATTACH_TARGET, "attach to unsupported member {member} of struct {struct}\n")),
    ARENA_ARGUMENT_WITHOUT_ARENA(
            invalid(ATTACH_TARGET, "arena argument of {member} requires a program with an associated arena\n")),
    TAIL_CALL_WITH_REFERENCE(invalid(REFERENCE, "program with __ref argument cannot tail call\n")),
    UNSUPPORTED_STRUCT(failing(ATTACH_TARGET, Errno.ENOTSUPP, "attach_btf_id {id} is not a supported struct\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    AttachFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
