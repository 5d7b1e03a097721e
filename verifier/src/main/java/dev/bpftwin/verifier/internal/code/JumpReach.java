package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;

/**
 * The kernel expands some instructions, and fails if a jump across them then outgrows its 16 bits. The model knows how
 * much each can grow at most, not exactly, and so leaves undecided a program that may be affected. The kernel fails in
 * {@code bpf_patch_insn_data}.
 */
final class JumpReach {
    // The most slots that one instruction grows to.
    private static final int LONGEST_EXPANSION = 32;
    private static final int CONVERTED_ACCESS = 12;
    private static final int INLINED_HELPER = 11;
    private static final int GUARDED_INSTRUCTION = 9;
    private static final int PATCHED_HELPER = 3;

    private JumpReach() {}

    static void check(Listing listing, AuxData aux) {
        if (listing.size() < Short.MAX_VALUE / LONGEST_EXPANSION) {
            return;
        }
        int[] position = new int[listing.size() + 1];
        for (int index = 0; index < listing.size(); index++) {
            position[index + 1] = position[index] + (aux.seen.get(index) ? mostSlots(listing, aux, index) : 0);
        }
        aux.seen.stream().forEach(index -> {
            Instruction insn = listing.at(index);
            if (Instructions.jumps(insn)
                    && insn.code() != (Opcodes.JMP32 | Opcodes.JA)
                    && Math.abs(position[Instructions.jumpTarget(insn, index)] - position[index + 1])
                            > Short.MAX_VALUE) {
                throw new Undecided("the jump at instruction " + index
                        + " may outgrow 16 bits when the kernel expands what it spans");
            }
        });
    }

    private static int mostSlots(Listing listing, AuxData aux, int index) {
        Instruction insn = listing.at(index);
        Pointer pointer = aux.accessedThrough[index];
        if (pointer != null) {
            return pointer.is(Region.CONTEXT) || pointer.isSocket() || pointer.in(Region.BTF_ID) ? CONVERTED_ACCESS : 1;
        }
        if (Instructions.callsHelper(insn)) {
            return switch (Helper.of(insn.imm()).orElse(Helper.UNSPEC)) {
                case LOOP -> AuxData.INLINED_LOOP_SLOTS;
                case MAP_LOOKUP_ELEM, GET_BRANCH_SNAPSHOT, GET_FUNC_ARG, GET_FUNC_RET -> INLINED_HELPER;
                case TAIL_CALL,
                        TIMER_SET_CALLBACK,
                        JIFFIES64,
                        GET_CURRENT_TASK,
                        GET_CURRENT_TASK_BTF,
                        GET_SMP_PROCESSOR_ID,
                        KPTR_XCHG,
                        PER_CPU_PTR,
                        THIS_CPU_PTR,
                        SK_STORAGE_GET,
                        INODE_STORAGE_GET,
                        TASK_STORAGE_GET,
                        CGRP_STORAGE_GET -> PATCHED_HELPER;
                default -> 1;
            };
        }
        if (Instructions.isLdAbs(insn)) {
            return LONGEST_EXPANSION;
        }
        boolean arithmetic = insn.instructionClass() == Opcodes.ALU || insn.instructionClass() == Opcodes.ALU64;
        boolean divides = arithmetic
                && insn.hasRegisterOperand()
                && (insn.operation() == Opcodes.DIV || insn.operation() == Opcodes.MOD);
        return divides || Instructions.isMayGoto(insn) || Instructions.callsKfunc(insn) ? GUARDED_INSTRUCTION : 1;
    }
}
