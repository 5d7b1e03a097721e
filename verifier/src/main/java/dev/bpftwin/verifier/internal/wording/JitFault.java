package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What the interpreter cannot run, once the JIT has failed. */
public enum JitFault implements Fault {
    KFUNCS_NEED_JIT(invalid(UNSUPPORTED, "calling kernel functions are not allowed in non-JITed programs\n")),
    TAIL_CALLS_NEED_JIT(
            invalid(UNSUPPORTED, "tail_calls are not allowed in non-JITed programs with bpf-to-bpf calls\n")),
    CALLBACKS_NEED_JIT(invalid(UNSUPPORTED, "callbacks are not allowed in non-JITed programs\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    JitFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
