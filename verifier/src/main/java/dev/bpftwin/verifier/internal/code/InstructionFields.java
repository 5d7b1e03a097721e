package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ARGUMENTS;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;

/**
 * The checks of an instruction's fields that newer kernels make before the walk, and so in dead code too. Predicts
 * {@code check_insn_fields}.
 */
final class InstructionFields {
    private InstructionFields() {}

    /** Only the base of an argument on the stack may be past r10. */
    static void checkRegisters(Instruction insn, Profile profile) {
        boolean argument = Instructions.isStackArgument(insn) && profile.has(STACK_ARGUMENTS);
        boolean loads = insn.instructionClass() == Opcodes.LDX;
        if (insn.dst() >= Instructions.REGISTERS && (!argument || loads)) {
            throw InstructionFault.INVALID_REGISTER.refusal(insn.dst());
        }
        if (insn.src() >= Instructions.REGISTERS && !(argument && loads)) {
            throw InstructionFault.INVALID_REGISTER.refusal(insn.src());
        }
    }

    /** Checks that an instruction with a known opcode leaves the fields that it does not use at zero. */
    static void checkReserved(Instruction insn) {
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 -> checkArithmetic(insn);
            case Opcodes.JMP, Opcodes.JMP32 -> checkControl(insn);
            case Opcodes.LDX -> requireZero(insn.imm(), ReservedFieldFault.LDX);
            case Opcodes.STX -> requireZero(Instructions.isAtomic(insn) ? 0 : insn.imm(), ReservedFieldFault.STX);
            case Opcodes.ST -> requireZero(insn.src(), ReservedFieldFault.ST);
            default -> {
                if (insn.isWideLoad()) {
                    requireZero(insn.offset(), ReservedFieldFault.LD_IMM64);
                } else {
                    int index = insn.mode() == Opcodes.IND ? 0 : insn.src();
                    requireZero(insn.dst() | insn.offset() | index, ReservedFieldFault.LD_ABS);
                }
            }
        }
    }

    private static void checkArithmetic(Instruction insn) {
        switch (insn.operation()) {
            case Opcodes.NEG -> requireZero(insn.src() | insn.offset() | insn.imm(), ReservedFieldFault.NEG);
            case Opcodes.END -> {
                boolean sized = insn.imm() == Short.SIZE || insn.imm() == Integer.SIZE || insn.imm() == Long.SIZE;
                requireZero(sized ? insn.src() | insn.offset() : 1, ReservedFieldFault.END);
            }
            case Opcodes.MOV -> checkMove(insn);
            // The lowest bit of the offset makes these signed.
            case Opcodes.DIV, Opcodes.MOD ->
                requireZero(otherOperand(insn) | (insn.offset() & ~1), ReservedFieldFault.ALU);
            default -> requireZero(otherOperand(insn) | insn.offset(), ReservedFieldFault.ALU);
        }
    }

    private static void checkMove(Instruction insn) {
        if (Instructions.isAddressSpaceCast(insn)) {
            if (insn.imm() != Instructions.TO_KERNEL_SPACE && insn.imm() != Instructions.TO_USER_SPACE) {
                throw InstructionFault.CAST_BETWEEN_OTHER_SPACES.refusal();
            }
            return;
        }
        int bits = insn.offset();
        boolean extendsSign = insn.hasRegisterOperand()
                && (bits == Byte.SIZE
                        || bits == Short.SIZE
                        || (bits == Integer.SIZE && insn.instructionClass() == Opcodes.ALU64));
        requireZero(otherOperand(insn) | (extendsSign ? 0 : bits), ReservedFieldFault.MOV);
    }

    private static void checkControl(Instruction insn) {
        int registers = insn.dst() | insn.src();
        switch (insn.operation()) {
            case Opcodes.CALL -> {
                int rest = Instructions.callsKfunc(insn) ? 0 : insn.offset() | (insn.src() & ~Opcodes.PSEUDO_CALL);
                requireZero(insn.dst() | rest, ReservedFieldFault.CALL);
            }
            case Opcodes.EXIT -> requireZero(registers | insn.imm(), ReservedFieldFault.EXIT);
            case Opcodes.JA -> {
                if (insn.hasRegisterOperand()) {
                    requireZero(insn.src() | insn.offset() | insn.imm(), ReservedFieldFault.INDIRECT_JUMP);
                } else {
                    int unused = insn.instructionClass() == Opcodes.JMP ? insn.imm() : insn.offset();
                    requireZero(registers | unused, ReservedFieldFault.JA);
                }
            }
            case Opcodes.JCOND -> {
                if ((registers | insn.imm()) != 0) {
                    throw InstructionFault.INVALID_MAY_GOTO.refusal(insn.offset(), insn.imm());
                }
            }
            default -> requireZero(otherOperand(insn), ReservedFieldFault.JMP);
        }
    }

    /** Of the source register and the immediate, the one that is not the operand. */
    private static int otherOperand(Instruction insn) {
        return insn.hasRegisterOperand() ? insn.imm() : insn.src();
    }

    private static void requireZero(int fields, Fault otherwise) {
        if (fields != 0) {
            throw otherwise.refusal();
        }
    }
}
