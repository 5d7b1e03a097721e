package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.MALFORMED_INSTRUCTION;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** A field that an instruction does not use is not zero. Each is named after the instruction. */
public enum ReservedFieldFault implements Fault {
    LDX(invalid(MALFORMED_INSTRUCTION, "BPF_LDX uses reserved fields\n")),
    NEG(invalid(MALFORMED_INSTRUCTION, "BPF_NEG uses reserved fields\n")),
    END(invalid(MALFORMED_INSTRUCTION, "BPF_END uses reserved fields\n")),
    MOV(invalid(MALFORMED_INSTRUCTION, "BPF_MOV uses reserved fields\n")),
    ALU(invalid(MALFORMED_INSTRUCTION, "BPF_ALU uses reserved fields\n")),
    CALL(invalid(MALFORMED_INSTRUCTION, "BPF_CALL uses reserved fields\n")),
    EXIT(invalid(MALFORMED_INSTRUCTION, "BPF_EXIT uses reserved fields\n")),
    JA(invalid(MALFORMED_INSTRUCTION, "BPF_JA uses reserved fields\n")),
    INDIRECT_JUMP(invalid(MALFORMED_INSTRUCTION, "BPF_JA|BPF_X uses reserved fields\n")),
    JMP(invalid(MALFORMED_INSTRUCTION, "BPF_JMP/JMP32 uses reserved fields\n")),
    STX(invalid(MALFORMED_INSTRUCTION, "BPF_STX uses reserved fields\n")),
    ST(invalid(MALFORMED_INSTRUCTION, "BPF_ST uses reserved fields\n")),
    LD_IMM64(invalid(MALFORMED_INSTRUCTION, "BPF_LD_IMM64 uses reserved fields\n")),
    LD_ABS(invalid(MALFORMED_INSTRUCTION, "BPF_LD_[ABS|IND] uses reserved fields\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ReservedFieldFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
