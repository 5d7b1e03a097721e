package dev.bpftwin.matrix.reduce;

import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import java.util.List;
import java.util.Optional;

/**
 * A whole instruction, in a form that survives the removal of its neighbours.
 *
 * @param target the index of the step that it jumps to, or {@link #NOWHERE}
 */
record Step(List<Instruction> slots, Optional<Symbol> symbol, int target) {
    /** The target of what is no jump, or jumps to no instruction and so keeps its offset. */
    static final int NOWHERE = -1;

    static final Step EXIT = of(new Instruction(Opcodes.JMP | Opcodes.EXIT, 0, 0, 0, 0));

    static Step of(Instruction insn) {
        return new Step(List.of(insn), Optional.empty(), NOWHERE);
    }

    static Step zero(int register) {
        return of(new Instruction(Opcodes.ALU64 | Opcodes.MOV, register, 0, 0, 0));
    }

    static Step jump(int target) {
        return of(new Instruction(Opcodes.JMP | Opcodes.JA, 0, 0, 0, 0)).to(target);
    }

    Instruction insn() {
        return slots.get(0);
    }

    Step to(int newTarget) {
        return new Step(slots, symbol, newTarget);
    }

    boolean fallsThrough() {
        int kind = insn().instructionClass();
        int operation = insn().operation();
        return (kind != Opcodes.JMP && kind != Opcodes.JMP32) || (operation != Opcodes.JA && operation != Opcodes.EXIT);
    }

    boolean isBranch() {
        return target != NOWHERE && fallsThrough();
    }

    /** Returns the register that this sets, or a negative number. */
    int result() {
        return switch (insn().instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64, Opcodes.LDX, Opcodes.LD -> insn().dst();
            default -> insn().isCall() ? 0 : -1;
        };
    }

    /** Returns this step with one register in place of another. */
    Step renaming(int from, int to) {
        Instruction insn = insn();
        int kind = insn.instructionClass();
        if (insn.isCall() || equals(EXIT) || (!fallsThrough() && target != NOWHERE)) {
            return this;
        }
        boolean usesSource =
                kind == Opcodes.LDX || kind == Opcodes.STX || (kind >= Opcodes.ALU && insn.hasRegisterOperand());
        Instruction renamed = new Instruction(
                insn.code(),
                insn.dst() == from ? to : insn.dst(),
                usesSource && insn.src() == from ? to : insn.src(),
                insn.offset(),
                insn.imm());
        return new Step(slots.size() == 1 ? List.of(renamed) : List.of(renamed, slots.get(1)), symbol, target);
    }
}
