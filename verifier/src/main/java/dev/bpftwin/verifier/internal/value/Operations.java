package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.insn.Opcodes;

/** The groups of arithmetic operations that rules and domains treat alike. */
public final class Operations {
    private Operations() {}

    public static boolean divides(int operation) {
        return operation == Opcodes.DIV || operation == Opcodes.MOD;
    }

    public static boolean shifts(int operation) {
        return operation == Opcodes.LSH || operation == Opcodes.RSH || operation == Opcodes.ARSH;
    }
}
