package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.BYTE_SWAPS_HAVE_NO_SOURCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPARISONS_ARE_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FETCH_IS_TRACED;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Places;

/**
 * Where one instruction puts a number, and where it takes that from. It is the part of {@code backtrack_insn} that all
 * kernels share, as data. Its sets of registers have bit n for rn.
 *
 * @param defined the registers that get a new value
 * @param sources the registers that the new value, of a register or of a slot, is made from
 * @param opaque the registers that cannot be followed past this instruction
 */
record Dataflow(Kind kind, int defined, int sources, int opaque) {
    /** Stands for all slots in a set of {@link #bystanders}. */
    static final int SLOTS = 1 << Instructions.REGISTERS;

    enum Kind {
        /** From registers to a register. */
        COMPUTE,
        /** From memory, which may be a stack slot, to a register. */
        LOAD,
        /** From a register to memory, which may be a stack slot. */
        STORE,
        /** From a constant to a register. */
        CONSTANT,
        /** Nothing moves, but each of the sources narrows the others. */
        COMPARE,
        LD_ABS,
        CALL,
        EXIT
    }

    /** Describes an instruction as a kernel understands it. */
    static Dataflow of(Instruction insn, Profile profile) {
        if (Instructions.isUpperHalf(insn)) {
            return new Dataflow(Kind.CONSTANT, 0, 0, 0);
        }
        int dst = 1 << insn.dst();
        int src = 1 << insn.src();
        int operand = insn.hasRegisterOperand() ? src : 0;
        return switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 ->
                new Dataflow(
                        Kind.COMPUTE,
                        dst,
                        switch (insn.operation()) {
                            case Opcodes.MOV -> operand;
                            case Opcodes.END -> profile.has(BYTE_SWAPS_HAVE_NO_SOURCE) ? dst : dst | operand;
                            default -> dst | operand;
                        },
                        0);
            case Opcodes.LDX -> load(dst);
            case Opcodes.ST -> new Dataflow(Kind.STORE, 0, 0, dst);
            case Opcodes.STX -> {
                if (Instructions.isAtomic(insn) && insn.imm() == Opcodes.LOAD_ACQUIRE) {
                    yield load(dst);
                }
                int fetched = Instructions.fetchRegister(insn);
                yield fetched >= 0 && profile.has(FETCH_IS_TRACED)
                        ? load(1 << fetched)
                        : new Dataflow(Kind.STORE, 0, src, dst);
            }
            case Opcodes.LD ->
                insn.isWideLoad() ? new Dataflow(Kind.CONSTANT, dst, 0, 0) : new Dataflow(Kind.LD_ABS, dst, 0, dst);
            default ->
                switch (insn.operation()) {
                    case Opcodes.CALL -> new Dataflow(Kind.CALL, 0, 0, 0);
                    case Opcodes.EXIT -> new Dataflow(Kind.EXIT, 0, 0, 0);
                    default ->
                        new Dataflow(
                                Kind.COMPARE,
                                0,
                                operand != 0 && profile.has(COMPARISONS_ARE_TRACED) ? dst | src : 0,
                                0);
                };
        };
    }

    private static Dataflow load(int into) {
        return new Dataflow(Kind.LOAD, into, 0, 0);
    }

    /** What the instruction has no bearing on; nothing if it may lead to another frame. */
    int bystanders() {
        return switch (kind) {
            case COMPUTE, LOAD, CONSTANT, COMPARE -> ~(defined | sources | (1 << Instructions.FRAME_POINTER));
            case STORE -> ~(opaque | SLOTS);
            case LD_ABS, CALL, EXIT -> 0;
        };
    }

    /**
     * Turns a slice from after the instruction into the one before it, within a frame.
     *
     * @param slot the {@link Places packed} slot that it read or wrote, or {@link Places#NONE}
     * @param exempt operands of a comparison that are not to be followed
     */
    void undo(Slice slice, int slot, int exempt) {
        boolean needed = kind == Kind.STORE
                ? slot != Places.NONE && slice.remove(slot)
                : slice.hasAnyRegister(kind == Kind.COMPARE ? sources : defined);
        if (needed) {
            slice.replaceRegisters(defined, sources & ~exempt);
            if (kind == Kind.LOAD && slot != Places.NONE) {
                slice.add(slot);
            }
        }
    }
}
