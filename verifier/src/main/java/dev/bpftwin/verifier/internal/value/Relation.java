package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.insn.Opcodes;
import org.jspecify.annotations.Nullable;

/** What a conditional jump tests, or what holds where it is not taken. */
public enum Relation {
    EQUAL,
    UNEQUAL,
    SHARES_BITS,
    SHARES_NO_BITS,
    BELOW,
    AT_MOST,
    ABOVE,
    AT_LEAST,
    SIGNED_BELOW,
    SIGNED_AT_MOST,
    SIGNED_ABOVE,
    SIGNED_AT_LEAST;

    /** Returns what a jump operation tests, or null if it compares nothing. */
    public static @Nullable Relation of(int operation) {
        return switch (operation) {
            case Opcodes.JEQ -> EQUAL;
            case Opcodes.JNE -> UNEQUAL;
            case Opcodes.JSET -> SHARES_BITS;
            case Opcodes.JLT -> BELOW;
            case Opcodes.JLE -> AT_MOST;
            case Opcodes.JGT -> ABOVE;
            case Opcodes.JGE -> AT_LEAST;
            case Opcodes.JSLT -> SIGNED_BELOW;
            case Opcodes.JSLE -> SIGNED_AT_MOST;
            case Opcodes.JSGT -> SIGNED_ABOVE;
            case Opcodes.JSGE -> SIGNED_AT_LEAST;
            default -> null;
        };
    }

    public Relation negated() {
        return switch (this) {
            case EQUAL -> UNEQUAL;
            case UNEQUAL -> EQUAL;
            case SHARES_BITS -> SHARES_NO_BITS;
            case SHARES_NO_BITS -> SHARES_BITS;
            case BELOW -> AT_LEAST;
            case AT_MOST -> ABOVE;
            case ABOVE -> AT_MOST;
            case AT_LEAST -> BELOW;
            case SIGNED_BELOW -> SIGNED_AT_LEAST;
            case SIGNED_AT_MOST -> SIGNED_ABOVE;
            case SIGNED_ABOVE -> SIGNED_AT_MOST;
            case SIGNED_AT_LEAST -> SIGNED_BELOW;
        };
    }

    /** The same fact, with the operands the other way round. */
    public Relation mirrored() {
        return switch (this) {
            case EQUAL, UNEQUAL, SHARES_BITS, SHARES_NO_BITS -> this;
            case BELOW -> ABOVE;
            case AT_MOST -> AT_LEAST;
            case ABOVE -> BELOW;
            case AT_LEAST -> AT_MOST;
            case SIGNED_BELOW -> SIGNED_ABOVE;
            case SIGNED_AT_MOST -> SIGNED_AT_LEAST;
            case SIGNED_ABOVE -> SIGNED_BELOW;
            case SIGNED_AT_LEAST -> SIGNED_AT_MOST;
        };
    }
}
