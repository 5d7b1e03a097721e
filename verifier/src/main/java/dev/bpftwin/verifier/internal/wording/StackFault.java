package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.CONTROL_FLOW;
import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.STACK_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.UNINITIALIZED_STACK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VARIABLE_STACK_MESSAGE_HAS_OFFSET;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with an access to the stack. */
public enum StackFault implements Fault {
    VARIABLE_OFFSET_WITHOUT_DATA(
            denied(
                    STACK_ACCESS,
                    "variable offset stack pointer cannot be passed into helper function; var_off={variable} off={offset} size={size}\n")),
    EMPTY_READ(denied(STACK_ACCESS, "invalid zero-sized read\n")),
    UNBOUNDED_OFFSET(denied(STACK_ACCESS, "invalid unbounded variable-offset {verb} stack R{register}\n")),
    OUTSIDE_FRAME(denied(STACK_ACCESS, "invalid {verb} stack R{register} off={offset} size={size}\n")),
    MAY_BE_OUTSIDE_FRAME(
            denied(STACK_ACCESS, "invalid variable-offset {verb} stack R{register} var_off={variable} size={size}\n")
                    .with(
                            VARIABLE_STACK_MESSAGE_HAS_OFFSET,
                            "invalid variable-offset {verb} stack R{register} var_off={variable} off={offset} size={size}\n")),
    VARIABLE_OFFSET_NEEDS_PERFMON(denied(
            PRIVILEGE, "R{register}{how} variable offset stack access prohibited for !root, var_off={variable}\n")),
    UNWRITTEN_RANGE(
            denied(UNINITIALIZED_STACK, "invalid{how} read from stack R{register} off {offset}+{index} size {size}\n")),
    UNWRITTEN_VARIABLE_RANGE(denied(
            UNINITIALIZED_STACK, "invalid{how} read from stack R{register} var_off {variable}+{index} size {size}\n")),
    PARTIAL_FILL(denied(STACK_ACCESS, "{source}invalid size of register fill\n")),
    LEAKS_SPILLED_POINTER(denied(POINTER_LEAK, "leaking pointer from stack off {offset}\n")),
    UNWRITTEN_BYTE(denied(UNINITIALIZED_STACK, "invalid read from stack off {offset}+{index} size {size}\n")),
    POISONED_BYTE(denied(
            UNINITIALIZED_STACK,
            "reading from stack off {offset}+{index} size {size}, slot poisoned by dead code elimination\n")),
    POISONED_RANGE(
            denied(
                    UNINITIALIZED_STACK,
                    "reading from stack R{register} off {offset}+{index} size {size}, slot poisoned by dead code elimination\n")),
    PARTIAL_SPILL(denied(STACK_ACCESS, "{source}invalid size of register spill\n")),
    SPILL_INTO_CALLER(invalid(STACK_ACCESS, "cannot spill pointers to stack into stack frame of the caller\n")),
    CORRUPTS_SPILL(denied(POINTER_LEAK, "attempt to corrupt spilled pointer on stack\n")),
    MAY_CORRUPT_SPILL(invalid(
            POINTER_LEAK, "spilled ptr in range of var-offset stack write; insn {instruction}, ptr off: {offset}")),
    ARGUMENT_LOADED_LATE(invalid(STACK_ACCESS, "r11 load must be before any r11 store or call insn\n")),
    NO_SUCH_ARGUMENT(denied(STACK_ACCESS, "invalid read from stack arg off {offset} depth {bytes}\n")),
    TOO_MANY_ARGUMENTS(invalid(STACK_ACCESS, "stack arg write offset {offset} exceeds max {limit} stack args\n")),
    ARGUMENT_NOT_STORED(failing(
            UNINITIALIZED_STACK, Errno.EFAULT, "callee expects {count} args, stack arg{number} is not initialized\n")),
    ARGUMENTS_FOR_NO_CALL(
            invalid(STACK_ACCESS, "func#{index} writes {stored} stack arg slots, but calls only require {passed}\n")),
    ARGUMENTS_WITH_TAIL_CALL(invalid(CONTROL_FLOW, "tail_calls are not allowed in programs with stack args\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    StackFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
