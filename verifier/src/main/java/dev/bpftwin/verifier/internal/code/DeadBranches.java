package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.value.Relation;
import dev.bpftwin.verifier.internal.value.Width;
import java.util.OptionalLong;

/**
 * Turns each jump that compares two constants into a plain one, so that no later pass sees the way that it never
 * takes. Predicts {@code bpf_prune_dead_branches}.
 */
public final class DeadBranches {
    private DeadBranches() {}

    /** Tells whether there was any. */
    public static boolean cut(Listing listing, Constants constants) {
        boolean any = false;
        for (int index = 0; index < listing.size(); index++) {
            Instruction insn = listing.at(index);
            Relation relation = Instructions.isJumpClass(insn) ? Relation.of(insn.operation()) : null;
            if (relation == null) {
                continue;
            }
            OptionalLong left = constants.number(index, insn.dst());
            OptionalLong right =
                    insn.hasRegisterOperand() ? constants.number(index, insn.src()) : OptionalLong.of(insn.imm());
            if (left.isPresent() && right.isPresent()) {
                // Sign extension keeps both the signed and the unsigned order of 32-bit numbers.
                Width width = insn.instructionClass() == Opcodes.JMP32 ? Width.W32 : Width.W64;
                boolean taken = holds(relation, width.signed(left.getAsLong()), width.signed(right.getAsLong()));
                listing.replace(index, new Instruction(Opcodes.JMP | Opcodes.JA, 0, 0, taken ? insn.offset() : 0, 0));
                any = true;
            }
        }
        return any;
    }

    private static boolean holds(Relation relation, long left, long right) {
        return switch (relation) {
            case EQUAL -> left == right;
            case SHARES_BITS -> (left & right) != 0;
            case BELOW -> Long.compareUnsigned(left, right) < 0;
            case ABOVE -> Long.compareUnsigned(left, right) > 0;
            case SIGNED_BELOW -> left < right;
            case SIGNED_ABOVE -> left > right;
            default -> !holds(relation.negated(), left, right);
        };
    }
}
