package dev.bpftwin.verifier.internal.jit;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Instructions;

/**
 * How many bytes of x86-64 an instruction becomes: an optional prefix, an opcode with its register byte, and an operand
 * of one byte or four.
 */
final class Encoding {
    static final int CALL = 5;
    static final int WIDE_MOVE = 10;

    /** An opcode, and the byte that names its registers. */
    private static final int BASIC = 2;

    private static final int PUSH_AND_POP = 2;
    private static final int MOVE = 3;
    private static final int MOVE_OR_ADD_IMMEDIATE = 7;

    // The registers that x86 instructions use implicitly.
    private static final int RAX = 0;
    private static final int RDX = 3;
    private static final int RCX = 4;

    /** r5 and r7 to r9 live in x86 registers that only a prefix can name. */
    private static final int PREFIXED = 0b11_1010_0000;

    /** The lowest byte of r1, r2 and r10 needs one too. */
    private static final int PREFIXED_BYTE = 0b100_0000_0110;

    private final boolean multipliesInPlace;

    Encoding(boolean multipliesInPlace) {
        this.multipliesInPlace = multipliesInPlace;
    }

    private static int prefix(boolean wide, int first, int second) {
        return wide || (PREFIXED & ((1 << first) | (1 << second))) != 0 ? 1 : 0;
    }

    static int operand(int value) {
        return value == (byte) value ? 1 : Integer.BYTES;
    }

    private static int source(Instruction insn) {
        return insn.hasRegisterOperand() ? insn.src() : insn.dst();
    }

    static int moveImmediate(boolean wide, int register, int value) {
        if (wide && value < 0) {
            return MOVE_OR_ADD_IMMEDIATE;
        }
        return prefix(false, register, register) + (value == 0 ? BASIC : 1 + Integer.BYTES);
    }

    /** An addition or a bitwise operation with an immediate; rax has a form without the register byte. */
    static int combineImmediate(boolean wide, int register, int value) {
        return prefix(wide, register, register)
                + BASIC
                + operand(value)
                - (register == RAX && operand(value) > 1 ? 1 : 0);
    }

    /** The comparison that comes before a conditional jump. */
    static int comparison(Instruction insn) {
        int test = prefix(insn.instructionClass() == Opcodes.JMP, insn.dst(), source(insn)) + BASIC;
        if (insn.hasRegisterOperand()) {
            return test;
        }
        return test + (insn.operation() == Opcodes.JSET ? Integer.BYTES : insn.imm() == 0 ? 0 : operand(insn.imm()));
    }

    Sizes arithmetic(Instruction insn) {
        boolean wide = insn.instructionClass() == Opcodes.ALU64;
        boolean fromRegister = insn.hasRegisterOperand();
        int basic = prefix(wide, insn.dst(), source(insn)) + BASIC;
        return switch (insn.operation()) {
            case Opcodes.MOV ->
                fromRegister ? move(insn, basic) : Sizes.of(moveImmediate(wide, insn.dst(), insn.imm()));
            case Opcodes.NEG -> Sizes.of(basic);
            case Opcodes.END -> Sizes.of(byteOrder(insn, wide));
            case Opcodes.MUL -> Sizes.of(product(insn, wide, basic));
            case Opcodes.DIV, Opcodes.MOD -> Sizes.of(quotient(insn, wide));
            case Opcodes.LSH, Opcodes.RSH, Opcodes.ARSH ->
                fromRegister ? variableShift(insn, wide) : Sizes.of(basic + (insn.imm() == 1 ? 0 : 1));
            default -> Sizes.of(fromRegister ? basic : combineImmediate(wide, insn.dst(), insn.imm()));
        };
    }

    private static Sizes move(Instruction insn, int basic) {
        return switch (insn.offset()) {
            case 0, Integer.SIZE -> Sizes.of(basic);
            case Byte.SIZE -> Sizes.of(BASIC + 2);
            case Short.SIZE -> Sizes.of(basic + 1);
            // A cast between address spaces.
            default -> Sizes.between(0, 32);
        };
    }

    private static int byteOrder(Instruction insn, boolean wide) {
        boolean swaps = wide || insn.hasRegisterOperand();
        int basic = prefix(false, insn.dst(), insn.dst()) + BASIC;
        return switch (insn.imm()) {
            case Short.SIZE -> basic + 1 + (swaps ? basic + 2 : 0);
            case Integer.SIZE -> basic;
            default -> swaps ? MOVE : 0;
        };
    }

    private int product(Instruction insn, boolean wide, int basic) {
        if (multipliesInPlace) {
            return basic + (insn.hasRegisterOperand() ? 1 : operand(insn.imm()));
        }
        int factor = insn.hasRegisterOperand()
                ? prefix(wide, RAX, insn.src()) + BASIC
                : moveImmediate(wide, RAX, insn.imm());
        return saved(insn.dst()) + factor + 2 * MOVE + (insn.dst() == RAX ? 0 : MOVE);
    }

    /** Keeping rax and rdx, unless one is the destination. */
    private static int saved(int destination) {
        return (destination == RAX || destination == RDX ? 1 : 2) * PUSH_AND_POP;
    }

    private int quotient(Instruction insn, boolean wide) {
        boolean fromRegister = insn.hasRegisterOperand();
        if (!multipliesInPlace) {
            return 2 * PUSH_AND_POP + (fromRegister ? MOVE : MOVE_OR_ADD_IMMEDIATE) + BASIC + 4 * MOVE;
        }
        boolean divisorStays = fromRegister && insn.src() != RAX && insn.src() != RDX;
        int divisor = divisorStays ? 0 : fromRegister ? MOVE : MOVE_OR_ADD_IMMEDIATE;
        int extension = insn.offset() != 0 && !wide ? 1 : BASIC;
        int division = prefix(wide || !divisorStays, insn.src(), insn.src()) + BASIC;
        int copy = prefix(wide, insn.dst(), RAX) + BASIC;
        int result = insn.operation() == Opcodes.DIV ? RAX : RDX;
        return saved(insn.dst())
                + divisor
                + extension
                + division
                + (insn.dst() == RAX ? 0 : copy)
                + (insn.dst() == result ? 0 : copy);
    }

    /** The count must be in rcx, unless the processor has BMI2 and the kernel uses it. */
    private static Sizes variableShift(Instruction insn, boolean wide) {
        int shift = prefix(wide, insn.dst(), insn.dst()) + BASIC;
        if (insn.src() == RCX) {
            return Sizes.of(shift);
        }
        int withBmi2 = 5;
        return insn.dst() == RCX
                ? Sizes.anyOf(withBmi2, 4 * MOVE, 4 * MOVE + PUSH_AND_POP)
                : Sizes.anyOf(withBmi2, shift + MOVE + PUSH_AND_POP);
    }

    static int load(Instruction insn) {
        boolean extended = insn.accessBytes() < Integer.BYTES;
        boolean wide = insn.accessBytes() != Integer.BYTES || insn.mode() == Opcodes.MEMSX;
        return prefix(wide, insn.dst(), insn.src()) + BASIC + (extended ? 1 : 0) + operand(insn.offset());
    }

    /** A load that may fault follows a test of its address. Kernels have had none, and three forms of it. */
    static Sizes guardedLoad(Instruction insn) {
        int plain = load(insn);
        int zeroed = plain + moveImmediate(false, insn.dst(), 0);
        int adjustment = insn.offset() == 0 ? 0 : MOVE_OR_ADD_IMMEDIATE;
        int adjusted = zeroed - operand(insn.offset()) + 1 + adjustment * (insn.src() == insn.dst() ? 1 : 2);
        return Sizes.anyOf(plain, zeroed + 29, adjusted + 17, zeroed + adjustment + 33);
    }

    static int store(Instruction insn) {
        int bytes = insn.accessBytes();
        int address = BASIC + operand(insn.offset()) + (bytes == Short.BYTES ? 1 : 0);
        if (insn.instructionClass() == Opcodes.ST) {
            return prefix(bytes == Long.BYTES, insn.dst(), insn.dst()) + address + Math.min(bytes, Integer.BYTES);
        }
        boolean forced = bytes == Long.BYTES || (bytes == 1 && (PREFIXED_BYTE & (1 << insn.src())) != 0);
        int plain = prefix(forced, insn.dst(), insn.src()) + address;
        boolean longOpcode = insn.imm() == Opcodes.CMPXCHG || insn.imm() == (Opcodes.ADD | Opcodes.FETCH);
        return Instructions.isAtomic(insn) ? plain + (longOpcode ? 2 : 1) : plain;
    }
}
