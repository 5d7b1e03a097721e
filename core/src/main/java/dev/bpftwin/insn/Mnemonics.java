package dev.bpftwin.insn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The words for operations, shared by the disassembler and the assembler. */
final class Mnemonics {
    /** What the kernel's printf makes of an operation that has no word. */
    private static final String NONE = "(null)";

    private static final List<String> ARITHMETIC = List.of(
            "+=", "-=", "*=", "/=", "|=", "&=", "<<=", ">>=", "neg", "%=", "^=", "=", "s>>=", "endian", NONE, NONE);
    private static final List<String> CONDITIONS =
            List.of("jmp", "==", ">", ">=", "&", "!=", "s>", "s>=", "call", "exit", "<", "<=", "s<", "s<=", NONE, NONE);

    private Mnemonics() {}

    static String arithmetic(int operation) {
        return ARITHMETIC.get(operation >> 4);
    }

    /** Returns the operation that an assignment operator stands for, or a negative number. */
    static int arithmetic(String operator) {
        return ARITHMETIC.indexOf(operator) << 4;
    }

    static String condition(int operation) {
        return CONDITIONS.get(operation >> 4);
    }

    /** Returns the operation that a comparison stands for, or a negative number. */
    static int condition(String operator) {
        return CONDITIONS.indexOf(operator) << 4;
    }

    static @Nullable String atomicName(int operation) {
        return switch (operation) {
            case Opcodes.ADD -> "add";
            case Opcodes.AND -> "and";
            case Opcodes.OR -> "or";
            case Opcodes.XOR -> "xor";
            default -> null;
        };
    }
}
