package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.CONTEXT_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.LICENSE;
import static dev.bpftwin.kernel.RejectionKind.MEMORY_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OBJECT_ACCESS_CHECKS_CALLER;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with an access to the context, a socket, or a struct that BTF describes. */
public enum ObjectFault implements Fault {
    NOT_A_STRUCT(invalid(MEMORY_ACCESS, "Type '{type:anon}' is not a struct\n")),
    NO_FIELD_AT_OFFSET(invalid(MEMORY_ACCESS, "struct {struct:anon} doesn't have field at offset {offset}\n")),
    BEYOND_STRUCT(denied(MEMORY_ACCESS, "access beyond struct {struct:anon} at off {offset} size {size}\n")),
    SEVERAL_TYPE_TAGS(invalid(TYPE_INFO, "type 'PTR' has multiple type tags\n")),
    POINTER_MEMBER_IN_PART(
            denied(
                    MEMORY_ACCESS,
                    "cannot access ptr member {member:anon} with moff {start} in struct {struct:anon} with off {offset} size {size}\n")),
    BEYOND_MEMBER(
            denied(
                    MEMORY_ACCESS,
                    "access beyond the end of member {member:anon} (mend:{end}) in struct {struct:anon} with off {offset} size {size}\n")),
    MEMBER_WITHOUT_SIZE(failing(MEMORY_ACCESS, Errno.EFAULT, "field {member:anon} doesn't have size\n")),
    NOT_WRITABLE(denied(READ_ONLY, "only read is supported\n")),
    WRITE_BEYOND_MEMBER(denied(
            READ_ONLY, "write access at off {offset} with size {size} beyond the member of {struct} ended at {end}\n")),
    MEMBER_NOT_WRITABLE(denied(READ_ONLY, "no write support to {struct} at off {offset}\n")),
    HID_STRUCT_NOT_WRITABLE(denied(READ_ONLY, "write access to this struct is not supported\n")),
    HID_WRITE_BEYOND_STRUCT(denied(READ_ONLY, "write access for struct {struct} at off {offset} with size {size}\n")),
    HID_MEMBER_NOT_WRITABLE(
            denied(READ_ONLY, "write access at off {offset} with size {size} on read-only part of {struct}\n")),
    DUMMY_OPS_OTHER_STRUCT(denied(MEMORY_ACCESS, "only access to bpf_dummy_ops_state is supported\n")),
    DUMMY_OPS_WRITE_BEYOND_STRUCT(denied(MEMORY_ACCESS, "write access at off {offset} with size {size}\n")),
    NEEDS_GPL(invalid(LICENSE, "Cannot access kernel 'struct {struct}' from non-GPL compatible program\n")),
    NEGATIVE_OFFSET(denied(MEMORY_ACCESS, "R{register} is ptr_{struct} invalid negative access: off={offset}\n")),
    VARIABLE_OFFSET(denied(
            MEMORY_ACCESS, "R{register} is ptr_{struct} invalid variable offset: off={offset}, var_off={variable}\n")),
    USER_MEMORY(denied(MEMORY_ACCESS, "R{register} is ptr_{struct} access user memory: off={offset}\n")),
    PERCPU_MEMORY(denied(MEMORY_ACCESS, "R{register} is ptr_{struct} access percpu memory: off={offset}\n")),
    NEEDS_PERFMON(failing(PRIVILEGE, Errno.EPERM, "{struct} access is allowed only to CAP_PERFMON and CAP_SYS_ADMIN\n")
            .with(
                    OBJECT_ACCESS_CHECKS_CALLER,
                    "'struct {struct}' access is allowed only to CAP_PERFMON and CAP_SYS_ADMIN\n")),
    MAP_WITHOUT_KERNEL_BTF(
            failing(UNSUPPORTED, Errno.ENOTSUPP, "map_ptr access not supported without CONFIG_DEBUG_INFO_BTF\n")),
    NEGATIVE_OFFSET_IN_MAP(denied(MEMORY_ACCESS, "R{register} is {struct} invalid negative access: off={offset}\n")),
    MAP_NOT_WRITABLE(denied(READ_ONLY, "only read from {struct} is supported\n")),
    INVALID_CONTEXT_ACCESS(denied(CONTEXT_ACCESS, "invalid bpf_context access off={offset} size={size}\n{source}")),
    ARGUMENT_RELEASED(denied(
            CONTEXT_ACCESS, "invalid bpf_context access off={offset}. Reference may already be released\n{source}")),
    INVALID_SOCKET_ACCESS(denied(MEMORY_ACCESS, "R{register} invalid {value} access off={offset} size={size}\n")),
    IMMEDIATE_TO_CONTEXT(denied(CONTEXT_ACCESS, "BPF_ST stores into R{register} ctx is not allowed\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ObjectFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
