package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.CONTROL_FLOW;
import static dev.bpftwin.kernel.RejectionKind.INFINITE_LOOP;
import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.STACK_DEPTH;
import static dev.bpftwin.kernel.RejectionKind.TOO_COMPLEX;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DIRECT_CALL_MESSAGE_UNENDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOP_REPORT_SHOWS_STATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_TAIL_CALLS_BELOW_CALLBACKS;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the control flow, the depth of calls, or the effort that checking them takes. */
public enum FlowFault implements Fault {
    CALL_TOO_DEEP(failing(STACK_DEPTH, Errno.E2BIG, "the call stack of {depth} frames is too deep\n")),
    UNREACHABLE(invalid(CONTROL_FLOW, "unreachable insn {instruction}\n")),
    JUMP_INTO_WIDE_LOAD(invalid(CONTROL_FLOW, "jump into the middle of ldimm64 insn {instruction}\n")),
    EDGE_OUT_OF_RANGE(invalid(CONTROL_FLOW, "{source}jump out of range from insn {from} to {to}\n")),
    BACK_EDGE(invalid(CONTROL_FLOW, "{source}back-edge from insn {from} to {to}\n")),
    LD_ABS_IN_CALLBACK(invalid(CONTROL_FLOW, "cannot use BPF_LD_[ABS|IND] within callback\n")),
    THROW_IN_CALLBACK(invalid(
            CONTROL_FLOW,
            "bpf_throw kfunc (insn {instruction}) cannot be called from callback subprog {subprogram}\n")),
    CHAIN_TOO_DEEP(failing(STACK_DEPTH, Errno.E2BIG, "the call stack of {depth} frames is too deep !\n")),
    TAIL_CALL_IN_CALLBACK(invalid(CONTROL_FLOW, "cannot tail call within callback\n")),
    TAIL_CALL_BELOW_CALLBACK(invalid(CONTROL_FLOW, "cannot tail call within exception cb\n")
            .with(NO_TAIL_CALLS_BELOW_CALLBACKS, "cannot tail call within callback\n")),
    STACK_TOO_LARGE_FOR_TAIL_CALL(denied(
            STACK_DEPTH,
            "tail_calls are not allowed when call stack of previous frames is {bytes} bytes. Too large\n")),
    COMBINED_STACK_TOO_LARGE(denied(STACK_DEPTH, "combined stack size of {calls} calls is {bytes}. Too large\n")),
    CALLS_EXCEPTION_CALLBACK(invalid(CONTROL_FLOW, "insn {instruction} cannot call exception cb directly\n")
            .with(DIRECT_CALL_MESSAGE_UNENDED, "insn {instruction} cannot call exception cb directly")),
    RECURSION(invalid(CONTROL_FLOW, "recursive call from {caller}() to {callee}()\n")),
    LIVENESS_TOO_COMPLEX(
            failing(TOO_COMPLEX, Errno.E2BIG, "liveness analysis exceeded complexity limit ({count} calls)\n")),
    CALL_OUT_OF_RANGE(invalid(CONTROL_FLOW, "call to invalid destination\n")),
    TOO_MANY_SUBPROGRAMS(failing(TOO_COMPLEX, Errno.E2BIG, "too many subprograms\n")),
    JUMP_OUT_OF_SUBPROGRAM(invalid(CONTROL_FLOW, "jump out of range from insn {from} to {to}\n")),
    FALLS_OFF_END(invalid(CONTROL_FLOW, "last insn is not an exit or jmp\n")),
    TOO_MANY_INSTRUCTIONS(
            failing(TOO_COMPLEX, Errno.E2BIG, "BPF program is too large. Processed {instructions} insn\n")),
    TOO_MANY_WAITING_BRANCHES(failing(TOO_COMPLEX, Errno.E2BIG, "The sequence of {count} jumps is too complex.\n")),
    TOO_MANY_WAITING_CALLBACKS(
            failing(TOO_COMPLEX, Errno.E2BIG, "The sequence of {count} jumps is too complex for async cb.\n")),
    ENDLESS_LOOP(invalid(INFINITE_LOOP, "{source}infinite loop detected at insn {instruction}\n")
            .with(
                    LOOP_REPORT_SHOWS_STATES,
                    "{source}infinite loop detected at insn {instruction}\ncur state:{current}old state:{old}")),
    UNUSABLE_JUMP_TABLE(invalid(MAP_USE, "Failed to properly initialize insn array\n")),
    NO_JUMP_TABLE(invalid(CONTROL_FLOW, "no jump tables found for subprog starting at {start}\n")),
    JUMP_TABLE_LEAVES_SUBPROGRAM(
            invalid(CONTROL_FLOW, "jump table for insn {instruction} points outside of the subprog [{start},{end}]\n")),
    NOT_A_JUMP_TARGET(invalid(CONTROL_FLOW, "R{register} has type {value}, expected PTR_TO_INSN\n")),
    FIRST_JUMP_ENTRY_TOO_FAR(failing(
                    CONTROL_FLOW,
                    Errno.ERANGE,
                    "the sum of R{register} umin_value {variable:unsigned} and off {fixed:unsigned} is too big\n")
            .with(FOLDED_OFFSETS, "the sum of R{register} umin_value {variable:unsigned} is too big\n")),
    LAST_JUMP_ENTRY_TOO_FAR(failing(
                    CONTROL_FLOW,
                    Errno.ERANGE,
                    "the sum of R{register} umax_value {variable:unsigned} and off {fixed:unsigned} is too big\n")
            .with(FOLDED_OFFSETS, "the sum of R{register} umax_value {variable:unsigned} is too big\n")),
    BEYOND_JUMP_TABLE(invalid(
            CONTROL_FLOW, "R{register} points to outside of jump table: [{first},{last}] max_entries {entries}\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    FlowFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
