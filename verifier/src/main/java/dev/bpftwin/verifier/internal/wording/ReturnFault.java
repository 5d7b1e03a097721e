package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.RETURN_VALUE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RETURN_RANGES;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the value that a function returns. */
public enum ReturnFault implements Fault {
    SET_IN_VOID_HOOK(
            invalid(RETURN_VALUE, "BPF_LSM_CGROUP that attach to void LSM hooks can't modify return value!\n")),
    STACK_POINTER(invalid(RETURN_VALUE, "cannot return stack pointer to the caller\n")),
    CALLBACK_RESULT_NOT_SCALAR(denied(RETURN_VALUE, "R0 not a scalar value\n")),
    LEAKS_POINTER(denied(POINTER_LEAK, "R{register} leaks addr as return value\n")),
    ASYNC_RESULT_NOT_SCALAR(invalid(
                    RETURN_VALUE, "In async callback the register R{register} is not a known value ({value})\n")
            .with(RETURN_RANGES, "At async callback return the register R{register} is not a known value ({value})\n")),
    SUBPROGRAM_RESULT_NOT_SCALAR(
            invalid(RETURN_VALUE, "At subprogram exit the register R{register} is not a scalar value ({value})\n")),
    RESULT_NOT_SCALAR(
            invalid(RETURN_VALUE, "At program exit the register R{register} is not a known value ({value})\n")),
    OUT_OF_RANGE(invalid(
                    RETURN_VALUE,
                    "At {when} the register R{register} has {bounds:bits} should have been in {allowed}\n")
            .with(
                    RETURN_RANGES,
                    "At {when} the register R{register} has {bounds:limits} should have been in [{min}, {max}]\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ReturnFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
