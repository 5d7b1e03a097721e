package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import java.util.BitSet;

/**
 * Finds the instructions that write 32 bits of a register whose upper half is read later. Some JITs must clear that
 * half, and the log marks them for all. Predicts {@code bpf_insn_def32}, and {@code zext_dst} as
 * {@code bpf_compute_live_registers} sets it.
 */
final class ZeroExtensions {
    private ZeroExtensions() {}

    static BitSet find(Code code, FlowGraph graph) {
        Listing listing = code.listing();
        boolean keepsKernelForm = code.pseudoLoads().maps().all().stream()
                .anyMatch(map -> map.type() == MapType.ARENA && map.hasFlag(MapCreate.NO_USER_CONV));
        BitSet needed = new BitSet();
        for (Subprogram subprogram : code.subprograms().all()) {
            BackwardFlow upperHalves = new BackwardFlow(graph, subprogram);
            int[] order = graph.postorder(subprogram);
            for (int index : order) {
                Instruction insn = listing.at(index);
                upperHalves.generate(index, readWholeBy(insn, LiveRegisters.readAt(code.program(), listing, index)));
                upperHalves.setKilled(index, LiveRegisters.writtenBy(insn));
            }
            upperHalves.solve(order);
            for (int index : order) {
                Instruction insn = listing.at(index);
                int written = Instructions.isLdAbs(insn) ? Instructions.RESULT : LiveRegisters.writtenBy(insn);
                needed.set(index, writesHalf(insn, keepsKernelForm) && (upperHalves.after(index) & written) != 0);
            }
        }
        return needed;
    }

    /** Returns those of the registers that an instruction reads whose upper halves matter to it. */
    private static int readWholeBy(Instruction insn, int read) {
        return switch (insn.instructionClass()) {
            case Opcodes.ALU -> insn.operation() == Opcodes.END ? read : 0;
            case Opcodes.JMP32 -> 0;
            case Opcodes.STX -> {
                boolean loads = Instructions.isAtomic(insn) && insn.imm() == Opcodes.LOAD_ACQUIRE;
                yield loads || insn.accessBytes() == Long.BYTES ? read : 1 << insn.dst();
            }
            default -> read;
        };
    }

    private static boolean writesHalf(Instruction insn, boolean keepsKernelForm) {
        if (Instructions.isAddressSpaceCast(insn)) {
            return insn.imm() == Instructions.TO_KERNEL_SPACE || keepsKernelForm;
        }
        return switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 ->
                insn.operation() == Opcodes.END ? insn.imm() != Long.SIZE : insn.instructionClass() == Opcodes.ALU;
            case Opcodes.LD, Opcodes.LDX, Opcodes.STX ->
                insn.accessBytes() != Long.BYTES && insn.mode() != Opcodes.MEMSX;
            default -> false;
        };
    }
}
