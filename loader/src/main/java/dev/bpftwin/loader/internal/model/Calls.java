package dev.bpftwin.loader.internal.model;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;

/** Tells apart the instructions that the linker must follow. */
public final class Calls {
    private Calls() {}

    /** Tells whether an instruction calls a subprogram or takes its address. */
    public static boolean namesFunction(Instruction insn) {
        return insn.isCall()
                ? insn.src() == Opcodes.PSEUDO_CALL && insn.dst() == 0 && insn.offset() == 0
                : insn.isWideLoad() && insn.src() == Opcodes.PSEUDO_FUNC;
    }
}
