package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.DYNPTR;
import static dev.bpftwin.kernel.RejectionKind.ITERATOR;
import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENTS_FROM_ZERO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENTS_NAMED_BY_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_DYNPTRS_MAY_CHANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTR_PARAMETERS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with a dynptr, an iterator or saved interrupt flags. */
public enum StackObjectFault implements Fault {
    DYNPTR_IN_USE(invalid(DYNPTR, "Dynptr has to be an uninitialized dynptr\n")),
    NOT_A_DYNPTR(invalid(DYNPTR, "arg#{register} expected pointer to stack or const struct bpf_dynptr\n")
            .with(ARGUMENTS_FROM_ZERO, "{register:arg} expected pointer to stack or const struct bpf_dynptr\n")
            .without(DYNPTR_PARAMETERS_ARE_CHECKED, "{register:arg} expected pointer to stack or dynptr_ptr\n")),
    CHANGES_CONST_DYNPTR(invalid(DYNPTR, "cannot pass pointer to const bpf_dynptr, the helper mutates it\n")),
    DYNPTR_UNINITIALIZED(invalid(DYNPTR, "Expected an initialized dynptr as arg #{register}\n")
            .with(ARGUMENTS_FROM_ZERO, "Expected an initialized dynptr as arg #{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "Expected an initialized dynptr as {register:arg}\n")),
    WRONG_DYNPTR_KIND(invalid(DYNPTR, "Expected a dynptr of type {kind} as arg #{register}\n")
            .with(ARGUMENTS_FROM_ZERO, "Expected a dynptr of type {kind} as arg #{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "Expected a dynptr of type {kind} as {register:arg}\n")),
    RELEASES_CONST_DYNPTR(invalid(DYNPTR, "cannot release unowned const bpf_dynptr\n")
            .with(CONSTANT_DYNPTRS_MAY_CHANGE, "CONST_PTR_TO_DYNPTR cannot be released\n")),
    DYNPTR_NOT_REFERENCED(invalid(DYNPTR, "arg {register} is an unacquired reference\n")),
    KFUNC_DYNPTR_NOT_ON_STACK(invalid(DYNPTR, "{register:arg} pointer type {type:kind} {type:name} not to stack\n")),
    KFUNC_DYNPTR_UNINITIALIZED(
            invalid(DYNPTR, "{register:arg} pointer type {type:kind} {type:name} must be valid and initialized\n")),
    KFUNC_DYNPTR_UNSUPPORTED(invalid(
            DYNPTR,
            "{register:arg} pointer type {type:kind} {type:name} points to unsupported dynamic pointer type\n")),
    CSS_TASK_ITERATOR_FORBIDDEN(
            invalid(ITERATOR, "css_task_iter is only allowed in bpf_lsm, bpf_iter and sleepable progs\n")),
    ITERATOR_NOT_ON_STACK(invalid(ITERATOR, "{register:arg} expected pointer to an iterator on stack\n")),
    NOT_AN_ITERATOR_TYPE(invalid(ITERATOR, "expected valid iter pointer as arg #{register}\n")
            .with(ARGUMENTS_FROM_ZERO, "expected valid iter pointer as arg #{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "expected valid iter pointer as {register:arg}\n")),
    ITERATOR_IN_USE(invalid(ITERATOR, "expected uninitialized iter_{subject} as arg #{register}\n")
            .with(ARGUMENTS_FROM_ZERO, "expected uninitialized iter_{subject} as arg #{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "expected uninitialized iter_{subject} as {register:arg}\n")),
    ITERATOR_UNINITIALIZED(invalid(ITERATOR, "expected an initialized iter_{subject} as arg #{register}\n")
            .with(ARGUMENTS_FROM_ZERO, "expected an initialized iter_{subject} as arg #{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "expected an initialized iter_{subject} as {register:arg}\n")),
    ITERATOR_OUTSIDE_RCU(failing(LOCKING, Errno.EPROTO, "expected an RCU CS when using {function}\n")),
    IRQ_FLAG_IN_USE(invalid(LOCKING, "expected uninitialized irq flag as {register:arg}\n")),
    IRQ_FLAG_UNINITIALIZED(invalid(LOCKING, "expected an initialized irq flag as {register:arg}\n")),
    IRQ_RESTORED_BY_LOCK(invalid(LOCKING, "irq flag acquired by native kfuncs cannot be restored with lock kfuncs\n")),
    IRQ_RESTORED_WITHOUT_LOCK(
            invalid(LOCKING, "irq flag acquired by lock kfuncs cannot be restored with native kfuncs\n")),
    IRQ_RESTORED_OUT_OF_ORDER(denied(
            LOCKING, "cannot restore irq state out of order, expected id={id} acquired at insn_idx={acquiredAt}\n")),
    DYNPTR_MISALIGNED(invalid(DYNPTR, "cannot pass in dynptr at an offset\n")),
    HELPER_MAY_OVERWRITE_DYNPTR(denied(DYNPTR, "potential write to dynptr at off={offset} disallowed\n")),
    OVERWRITES_REFERENCED_DYNPTR(invalid(DYNPTR, "cannot overwrite referenced dynptr\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    StackObjectFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
