package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_EXCHANGE_IN_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCKS_KNOW_THEIR_OWNER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.POINTER_FIELDS_BY_NAME;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the use of a lock, a timer, a kptr or another field that the kernel manages. */
public enum FieldFault implements Fault {
    ACCESSED_IN_OBJECT(denied(SPECIAL_FIELD, "direct access to {field} is disallowed\n")),
    KPTR_GET_NOT_IN_MAP(invalid(ARGUMENT, "arg#0 expected pointer to map value\n")),
    KPTR_GET_AT_VARIABLE_OFFSET(invalid(ARGUMENT, "arg#0 must have constant offset\n")),
    KPTR_GET_WITHOUT_KPTR(invalid(ARGUMENT, "arg#0 no referenced kptr at map value offset={offset:unsigned}\n")),
    KPTR_GET_OF_OTHER_TYPE(
            invalid(ARGUMENT, "kernel function {function} args#0 expected pointer to {struct:kind} {struct:name}\n")),
    VARIABLE_OFFSET(invalid(
            SPECIAL_FIELD, "R{register} doesn't have constant offset. {field} has to be at the constant offset\n")),
    MAP_WITHOUT_BTF(invalid(SPECIAL_FIELD, "map '{map}' has to have BTF in order to use {field}\n")),
    NOT_IN_OBJECT(invalid(SPECIAL_FIELD, "local 'kptr' has no valid {field}\n")),
    MANGLED_IN_MAP(invalid(SPECIAL_FIELD, "map '{map}' is not a struct type or {field} is mangled\n")
            .with(LOCKS_KNOW_THEIR_OWNER, "map '{map}' has no valid {field}\n")),
    NOT_IN_MAP(invalid(SPECIAL_FIELD, "map '{map}' doesn't have 'struct {field}'\n")
            .with(LOCKS_KNOW_THEIR_OWNER, "map '{map}' has no valid {field}\n")),
    TWICE_IN_MAP(invalid(SPECIAL_FIELD, "map '{map}' has more than one 'struct {field}'\n")
            .with(LOCKS_KNOW_THEIR_OWNER, "map '{map}' has no valid {field}\n")),
    NOT_AT_LOCK(invalid(SPECIAL_FIELD, "off {offset} doesn't point to 'struct {field}'\n")
            .with(LOCKS_KNOW_THEIR_OWNER, "off {offset} doesn't point to 'struct {field}' that is at {expected}\n")),
    NOT_AT_FIELD(invalid(SPECIAL_FIELD, "off {offset} doesn't point to 'struct {field}' that is at {expected}\n")),
    OF_OTHER_MAP(invalid(
            RejectionKind.MAP_USE,
            "{field} pointer in R{holder} map_uid={own} doesn't match map pointer in R{register} map_uid={given}\n")),
    TIMER_UNDER_PREEMPT_RT(failing(UNSUPPORTED, Errno.EOPNOTSUPP, "bpf_timer cannot be used for PREEMPT_RT.\n")),
    KPTR_MAP_WITHOUT_BTF(invalid(SPECIAL_FIELD, "map '{map}' has to have BTF in order to use bpf_kptr_xchg\n")),
    NO_KPTR(invalid(SPECIAL_FIELD, "map '{map}' has no valid kptr\n")
            .with(KPTR_EXCHANGE_IN_OBJECTS, "R{register} has no valid kptr\n")),
    NOT_AT_KPTR(denied(SPECIAL_FIELD, "off={offset} doesn't point to kptr\n")),
    KPTR_NOT_REFERENCED(denied(SPECIAL_FIELD, "off={offset} kptr isn't referenced kptr\n")),
    ACCESSED_IN_MAP(denied(SPECIAL_FIELD, "{field} cannot be accessed directly by load/store\n")),
    KPTR_PASSED_TO_HELPER(denied(SPECIAL_FIELD, "kptr cannot be accessed indirectly by helper\n")
            .with(POINTER_FIELDS_BY_NAME, "{field} cannot be accessed indirectly by helper\n")),
    KPTR_AT_VARIABLE_OFFSET(denied(SPECIAL_FIELD, "kptr access cannot have variable offset\n")
            .with(POINTER_FIELDS_BY_NAME, "{field} access cannot have variable offset\n")),
    KPTR_MISALIGNED(denied(SPECIAL_FIELD, "kptr access misaligned expected={expected} off={offset}\n")
            .with(POINTER_FIELDS_BY_NAME, "{field} access misaligned expected={expected} off={offset}\n")),
    KPTR_IN_PART(denied(SPECIAL_FIELD, "kptr access size must be BPF_DW\n")
            .with(POINTER_FIELDS_BY_NAME, "{field} access size must be BPF_DW\n")),
    KPTR_BY_OTHER_MODE(denied(SPECIAL_FIELD, "kptr in map can only be accessed using BPF_MEM instruction mode\n")),
    STORE_TO_UPTR(denied(SPECIAL_FIELD, "store to uptr disallowed\n")),
    STORE_TO_REFERENCED_KPTR(denied(SPECIAL_FIELD, "store to referenced kptr disallowed\n")),
    KPTR_SET_TO_NUMBER(denied(SPECIAL_FIELD, "BPF_ST imm must be 0 when storing to kptr at off={offset}\n")),
    WRONG_UNREFERENCED_KPTR(
            denied(
                    SPECIAL_FIELD,
                    "invalid kptr access, R{register} type={value}{struct} expected=ptr_{expected} or untrusted_ptr_{expected}\n")),
    WRONG_KPTR(
            denied(SPECIAL_FIELD, "invalid kptr access, R{register} type={value}{struct} expected=ptr_{expected}\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    FieldFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
