package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.ARITHMETIC;
import static dev.bpftwin.kernel.RejectionKind.NULL_POINTER;
import static dev.bpftwin.kernel.RejectionKind.POINTER_ARITHMETIC;
import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with arithmetic and comparisons, mostly on pointers. */
public enum ArithmeticFault implements Fault {
    UNARY_ON_POINTER(denied(POINTER_LEAK, "R{register} pointer arithmetic prohibited\n")),
    SIGN_EXTENDS_POINTER(denied(POINTER_LEAK, "R{register} sign-extension part of pointer\n")),
    PARTIAL_COPY_OF_POINTER(denied(POINTER_LEAK, "R{register} partial copy of pointer\n")),
    DIVISION_BY_ZERO(invalid(ARITHMETIC, "div by zero\n")),
    INVALID_SHIFT(invalid(ARITHMETIC, "invalid shift {imm}\n")),
    MIXED_SIGNS(
            denied(
                    PRIVILEGE,
                    "R{register} has unknown scalar with mixed signed bounds, pointer arithmetic with it prohibited for !root\n")),
    UNMASKABLE_POINTER(
            denied(
                    PRIVILEGE,
                    "R{register} has pointer with unsupported alu operation, pointer arithmetic with it prohibited for !root\n")),
    BEYOND_MASK(denied(
            PRIVILEGE,
            "R{register} tried to {verb} beyond pointer bounds, pointer arithmetic with it prohibited for !root\n")),
    VARIOUS_MASKS(
            denied(
                    PRIVILEGE,
                    "R{register} tried to {verb} from different maps, paths or scalars, pointer arithmetic with it prohibited for !root\n")),
    VARIABLE_STACK_POINTER(denied(
            PRIVILEGE, "R{register} variable stack access prohibited for !root, var_off={variable} off={offset}\n")),
    LEAVES_STACK(denied(
            PRIVILEGE, "R{register} stack pointer arithmetic goes out of range, prohibited for !root; off={offset}\n")),
    COMPARES_POINTER(denied(POINTER_LEAK, "R{register} pointer comparison prohibited\n")),
    TWO_POINTERS(denied(POINTER_ARITHMETIC, "R{register} pointer {operator} pointer prohibited\n")),
    NARROW_POINTER(denied(POINTER_ARITHMETIC, "R{register} 32-bit pointer arithmetic prohibited\n")),
    NULLABLE_POINTER(
            denied(NULL_POINTER, "R{register} pointer arithmetic on {value} prohibited, null-check it first\n")),
    IMMOVABLE_POINTER(denied(POINTER_ARITHMETIC, "R{register} pointer arithmetic on {value} prohibited\n")),
    CONSTANT_TOO_FAR(invalid(POINTER_ARITHMETIC, "math between {value} pointer and {constant} is not allowed\n")),
    OFFSET_TOO_FAR(invalid(POINTER_ARITHMETIC, "{value} pointer offset {offset} is not allowed\n")),
    UNBOUNDED_MIN(invalid(
            POINTER_ARITHMETIC, "math between {value} pointer and register with unbounded min value is not allowed\n")),
    MIN_TOO_FAR(invalid(POINTER_ARITHMETIC, "value {min} makes {value} pointer be out of bounds\n")),
    BITWISE_ON_POINTER(denied(POINTER_ARITHMETIC, "R{register} bitwise operator {operator} on pointer prohibited\n")),
    OPERATOR_ON_POINTER(
            denied(POINTER_ARITHMETIC, "R{register} pointer arithmetic with {operator} operator prohibited\n")),
    WITH_AND_WITHOUT_ARENA(invalid(POINTER_ARITHMETIC, "same insn cannot be used with and without arena pointer\n")),
    SCALAR_MINUS_POINTER(denied(POINTER_ARITHMETIC, "R{register} tried to subtract pointer from scalar\n")),
    SUBTRACTS_FROM_STACK(denied(POINTER_ARITHMETIC, "R{register} subtraction from stack pointer prohibited\n")),
    IMMOVABLE_NULLABLE_POINTER(denied(NULL_POINTER, "R{register} pointer arithmetic on {value} prohibited\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ArithmeticFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
