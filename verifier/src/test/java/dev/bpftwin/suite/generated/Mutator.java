package dev.bpftwin.suite.generated;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import java.util.ArrayList;
import java.util.List;

/** Changes a few instructions of a program. Its length stays, so that its jumps and symbols still fit. */
public final class Mutator {
    private Mutator() {}

    public static Assembly mutate(Assembly original, Dice dice) {
        List<Assembly.Function> functions = new ArrayList<>(original.functions());
        for (int changes = dice.percent(70) ? 1 : 3; changes > 0; changes--) {
            int index = dice.below(functions.size());
            functions.set(index, mutate(functions.get(index), dice));
        }
        return new Assembly(original.license(), original.maps(), functions, original.types());
    }

    private static Assembly.Function mutate(Assembly.Function function, Dice dice) {
        List<Instruction> code = new ArrayList<>(function.instructions());
        List<Assembly.Symbol> symbols = new ArrayList<>(function.symbols());
        int index = dice.below(code.size());
        Instruction insn = code.get(index);
        if (insn.isCall() && insn.src() != Opcodes.PSEUDO_CALL && dice.percent(50)) {
            symbols.removeIf(symbol -> symbol.instruction() == index);
            code.set(index, new Instruction(Opcodes.ALU64 | Opcodes.MOV, 0, 0, 0, 0));
        } else if (isPlain(insn)) {
            Instruction other = dice.oneOf(code);
            code.set(index, dice.percent(15) && isPlain(other) && other.offset() <= 0 ? other : vary(insn, dice));
        }
        return new Assembly.Function(function.name(), function.section(), code, symbols);
    }

    private static boolean isPlain(Instruction insn) {
        return insn.code() != 0
                && !insn.isWideLoad()
                && !(insn.isCall() && insn.src() != 0)
                && !(insn.isCall() && insn.imm() <= 0);
    }

    private static Instruction vary(Instruction insn, Dice dice) {
        int kind = insn.instructionClass();
        boolean accesses = kind <= Opcodes.STX;
        if (insn.isCall()) {
            return insn.withImm(
                    dice.percent(50) ? dice.between(1, 211) : Math.max(1, insn.imm() + dice.between(-3, 3)));
        }
        return switch (dice.below(7)) {
            case 0 -> new Instruction(insn.code(), dice.below(11), insn.src(), insn.offset(), insn.imm());
            case 1 ->
                insn.src() != 0 || dice.percent(10) ? insn.withSrc(dice.below(11)) : insn.withImm(dice.immediate());
            case 2 ->
                accesses
                        ? insn.withOffset((short) (insn.offset() + dice.between(-4, 4) * insn.accessBytes()))
                        : nudged(insn, dice);
            case 3 ->
                withCode(
                        insn,
                        accesses ? insn.code() ^ (dice.between(1, 3) << 3) : insn.code() ^ (dice.between(1, 7) << 4));
            // Each class has a twin whose number differs in the two lowest bits: the other width, or the other
            // direction.
            case 4 -> withCode(insn, insn.code() ^ (accesses ? 2 : 3));
            case 5 -> new Instruction(Opcodes.ALU64 | Opcodes.ADD, insn.dst(), 0, 0, dice.between(-1, 1) * 8);
            default -> new Instruction(Opcodes.JMP | Opcodes.JA, 0, 0, 0, 0);
        };
    }

    private static Instruction nudged(Instruction insn, Dice dice) {
        boolean jumps = insn.instructionClass() == Opcodes.JMP || insn.instructionClass() == Opcodes.JMP32;
        return jumps
                ? insn.withOffset((short) (insn.offset() + dice.between(-3, 3)))
                : insn.withImm(insn.imm() + dice.between(-8, 8));
    }

    private static Instruction withCode(Instruction insn, int code) {
        return new Instruction(code, insn.dst(), insn.src(), insn.offset(), insn.imm());
    }
}
