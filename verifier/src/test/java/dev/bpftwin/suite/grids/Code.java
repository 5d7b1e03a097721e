package dev.bpftwin.suite.grids;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import java.util.ArrayList;
import java.util.List;

/** An immutable piece of a program. Maps go by their place in the descriptor array, so it suits any kernel. */
record Code(List<Instruction> instructions) {
    static final Code EMPTY = new Code(List.of());

    static Code of(String... lines) {
        return new Code(Assembler.instructions(String.join("\n", lines)));
    }

    static Code call(int helper) {
        return raw(new Instruction(Opcodes.JMP | Opcodes.CALL, 0, 0, 0, helper));
    }

    static Code kfunc(int typeId) {
        return raw(new Instruction(Opcodes.JMP | Opcodes.CALL, 0, Opcodes.PSEUDO_KFUNC_CALL, 0, typeId));
    }

    static Code map(int register, int index) {
        return wide(register, Opcodes.PSEUDO_MAP_IDX, index);
    }

    static Code mapValue(int register, int index) {
        return wide(register, Opcodes.PSEUDO_MAP_IDX_VALUE, index);
    }

    private static Code wide(int register, int source, int index) {
        return raw(new Instruction(Opcodes.WIDE_LOAD, register, source, 0, index), new Instruction(0, 0, 0, 0, 0));
    }

    private static Code raw(Instruction... instructions) {
        return new Code(List.of(instructions));
    }

    Code then(Code next) {
        List<Instruction> all = new ArrayList<>(instructions);
        all.addAll(next.instructions);
        return new Code(all);
    }

    Code then(String... lines) {
        return then(of(lines));
    }
}
