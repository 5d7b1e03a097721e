package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_RELEASE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CPU_V4;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_JUMPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LONG_JUMPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAY_GOTO;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;

/** What kind of instruction one is, and where control goes from it. Predicts {@code bpf_opcode_in_insntable}. */
public final class Instructions {
    public static final int FRAME_POINTER = 10;
    public static final int REGISTERS = 11;
    public static final int LAST_ARGUMENT = 5;

    // Sets of registers, with bit n for rn.
    public static final int RESULT = 1;
    public static final int ARGUMENTS = 0b111110;
    public static final int CALLER_SAVED = RESULT | ARGUMENTS;

    /** The register through which the arguments after the fifth are stored and loaded. */
    public static final int ARGUMENT_POINTER = 11;

    // The immediates of a cast between address spaces.
    public static final int TO_KERNEL_SPACE = 1;
    public static final int TO_USER_SPACE = 1 << 16;

    private Instructions() {}

    public static boolean isJumpClass(Instruction insn) {
        return insn.instructionClass() == Opcodes.JMP || insn.instructionClass() == Opcodes.JMP32;
    }

    /** Tells whether it may go elsewhere within its function. */
    public static boolean jumps(Instruction insn) {
        return isJumpClass(insn) && insn.operation() != Opcodes.CALL && insn.operation() != Opcodes.EXIT;
    }

    public static boolean fallsThrough(Instruction insn) {
        return !isJumpClass(insn) || (insn.operation() != Opcodes.JA && insn.operation() != Opcodes.EXIT);
    }

    public static int jumpTarget(Instruction insn, int index) {
        return index + 1 + (insn.code() == (Opcodes.JMP32 | Opcodes.JA) ? insn.imm() : insn.offset());
    }

    public static int next(Instruction insn, int index) {
        return index + (insn.isWideLoad() ? 2 : 1);
    }

    /** Tells whether a slot can be the second of a 16-byte load. */
    public static boolean isUpperHalf(Instruction slot) {
        return (slot.code() | slot.dst() | slot.src() | slot.offset()) == 0;
    }

    public static boolean callsHelper(Instruction insn) {
        return insn.isCall() && insn.src() == 0;
    }

    public static boolean calls(Instruction insn, Helper helper) {
        return callsHelper(insn) && insn.imm() == helper.number();
    }

    public static boolean callsSubprogram(Instruction insn) {
        return insn.isCall() && insn.src() == Opcodes.PSEUDO_CALL;
    }

    public static boolean callsKfunc(Instruction insn) {
        return insn.isCall() && insn.src() == Opcodes.PSEUDO_KFUNC_CALL;
    }

    /** Tells whether it calls a subprogram or takes its address. */
    public static boolean namesSubprogram(Instruction insn) {
        return callsSubprogram(insn) || (insn.isWideLoad() && insn.src() == Opcodes.PSEUDO_FUNC);
    }

    public static boolean isMayGoto(Instruction insn) {
        return insn.code() == (Opcodes.JMP | Opcodes.JCOND) && insn.src() == 0;
    }

    public static boolean isIndirectJump(Instruction insn) {
        return insn.code() == (Opcodes.JMP | Opcodes.JA | Opcodes.X);
    }

    public static boolean isLdAbs(Instruction insn) {
        return insn.instructionClass() == Opcodes.LD && (insn.mode() == Opcodes.ABS || insn.mode() == Opcodes.IND);
    }

    public static boolean isAtomic(Instruction insn) {
        return insn.instructionClass() == Opcodes.STX && insn.mode() == Opcodes.ATOMIC;
    }

    public static boolean isAddressSpaceCast(Instruction insn) {
        return insn.code() == (Opcodes.ALU64 | Opcodes.MOV | Opcodes.X) && insn.offset() == 1;
    }

    /** Tells whether it stores an argument for a callee below r11, or loads one of its own from above. */
    public static boolean isStackArgument(Instruction insn) {
        return switch (insn.code() ^ (Opcodes.MEM | Opcodes.DW)) {
                    case Opcodes.LDX -> insn.src() == ARGUMENT_POINTER && insn.offset() > 0;
                    case Opcodes.ST, Opcodes.STX -> insn.dst() == ARGUMENT_POINTER && insn.offset() < 0;
                    default -> false;
                }
                && insn.offset() % Long.BYTES == 0;
    }

    /** Returns the register that gets the old value of an atomic update, or -1. */
    public static int fetchRegister(Instruction insn) {
        if (!isAtomic(insn) || (insn.imm() & Opcodes.FETCH) == 0) {
            return -1;
        }
        return insn.imm() == Opcodes.CMPXCHG ? 0 : insn.src();
    }

    static boolean isKnownOpcode(Instruction insn, Profile profile) {
        int operation = insn.operation();
        boolean immediate = !insn.hasRegisterOperand();
        boolean wide = insn.accessBytes() == Long.BYTES;
        boolean jump64 = insn.instructionClass() == Opcodes.JMP;
        return switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 ->
                switch (operation) {
                    case Opcodes.NEG -> immediate;
                    case Opcodes.END -> insn.instructionClass() == Opcodes.ALU || (immediate && profile.has(CPU_V4));
                    default -> operation < Opcodes.END;
                };
            case Opcodes.JMP, Opcodes.JMP32 ->
                switch (operation) {
                    case Opcodes.JA ->
                        immediate ? jump64 || profile.has(LONG_JUMPS) : jump64 && profile.has(INDIRECT_JUMPS);
                    case Opcodes.CALL, Opcodes.EXIT -> immediate && jump64;
                    case Opcodes.JCOND -> immediate && jump64 && profile.has(MAY_GOTO);
                    default -> operation < Opcodes.JCOND;
                };
            case Opcodes.LDX -> insn.mode() == Opcodes.MEM || (insn.mode() == Opcodes.MEMSX && !wide);
            case Opcodes.ST -> insn.mode() == Opcodes.MEM;
            case Opcodes.STX ->
                insn.mode() == Opcodes.MEM
                        || (isAtomic(insn) && (insn.accessBytes() >= Integer.BYTES || profile.has(ACQUIRE_RELEASE)));
            default -> isLdAbs(insn) && !wide;
        };
    }
}
