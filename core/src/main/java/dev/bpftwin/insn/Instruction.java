package dev.bpftwin.insn;

import dev.bpftwin.kernel.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * One 8-byte slot of a program, valid or not. The 16-byte load takes two slots, as it does in jump offsets and logs.
 *
 * @param code the opcode byte, built from {@link Opcodes}
 * @param dst the destination register, 0 to 15
 * @param src the source register, 0 to 15
 * @param offset a signed 16-bit value
 */
public record Instruction(int code, int dst, int src, int offset, int imm) {
    /** The size of a slot in bytes. */
    public static final int BYTES = 8;

    public Instruction {
        if ((code & ~0xff) != 0 || ((dst | src) & ~0xf) != 0 || offset != (short) offset) {
            throw new IllegalArgumentException(
                    "a field does not fit: code %d, dst %d, src %d, offset %d".formatted(code, dst, src, offset));
        }
    }

    /**
     * Decodes a program.
     *
     * @throws BadInputException if the bytes are not a whole number of slots
     */
    public static List<Instruction> decode(byte[] bytes, ByteOrder order) {
        if (bytes.length % BYTES != 0) {
            throw new BadInputException(bytes.length + " bytes are not a whole number of instructions");
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).order(order);
        int dstShift = dstShift(order);
        List<Instruction> program = new ArrayList<>(bytes.length / BYTES);
        while (in.hasRemaining()) {
            int code = in.get() & 0xff;
            int registers = in.get() & 0xff;
            int dst = (registers >> dstShift) & 0xf;
            int src = (registers >> (4 - dstShift)) & 0xf;
            program.add(new Instruction(code, dst, src, in.getShort(), in.getInt()));
        }
        return List.copyOf(program);
    }

    /** Encodes a program. */
    public static byte[] encode(List<Instruction> program, ByteOrder order) {
        ByteBuffer out = ByteBuffer.allocate(program.size() * BYTES).order(order);
        int dstShift = dstShift(order);
        for (Instruction insn : program) {
            out.put((byte) insn.code).put((byte) ((insn.dst << dstShift) | (insn.src << (4 - dstShift))));
            out.putShort((short) insn.offset).putInt(insn.imm);
        }
        return out.array();
    }

    private static int dstShift(ByteOrder order) {
        return order.equals(ByteOrder.LITTLE_ENDIAN) ? 0 : 4;
    }

    /** Returns the class, from {@link Opcodes#LD} to {@link Opcodes#ALU64}. */
    public int instructionClass() {
        return code & 0x07;
    }

    /** Returns the operation of an arithmetic or jump instruction. */
    public int operation() {
        return code & 0xf0;
    }

    /** Tells whether the operand of an arithmetic or jump instruction is {@link #src} rather than {@link #imm}. */
    public boolean hasRegisterOperand() {
        return (code & Opcodes.X) != 0;
    }

    /** Returns the mode of a load or store. */
    public int mode() {
        return code & 0xe0;
    }

    /** Returns how many bytes a load or store moves. */
    public int accessBytes() {
        return switch (code & 0x18) {
            case Opcodes.B -> 1;
            case Opcodes.H -> 2;
            case Opcodes.W -> 4;
            default -> 8;
        };
    }

    /** Tells whether this is the first slot of a 16-byte load. */
    public boolean isWideLoad() {
        return code == Opcodes.WIDE_LOAD;
    }

    /** Tells whether this calls a helper, a subprogram or a kfunc. */
    public boolean isCall() {
        return code == (Opcodes.JMP | Opcodes.CALL);
    }

    /** Returns where this jumps to, if it is a direct jump and stands at {@code index}. */
    public OptionalInt jumpTarget(int index) {
        boolean jumps = (instructionClass() == Opcodes.JMP || instructionClass() == Opcodes.JMP32)
                && operation() != Opcodes.CALL
                && operation() != Opcodes.EXIT
                && code != (Opcodes.JMP | Opcodes.JA | Opcodes.X);
        return jumps
                ? OptionalInt.of(index + 1 + (code == (Opcodes.JMP32 | Opcodes.JA) ? imm : offset))
                : OptionalInt.empty();
    }

    /** Returns this instruction with another source register. */
    public Instruction withSrc(int newSrc) {
        return new Instruction(code, dst, newSrc, offset, imm);
    }

    /** Returns this instruction with another offset. */
    public Instruction withOffset(int newOffset) {
        return new Instruction(code, dst, src, newOffset, imm);
    }

    /** Returns this instruction with another immediate. */
    public Instruction withImm(int newImm) {
        return new Instruction(code, dst, src, offset, newImm);
    }
}
