package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import java.util.List;

/** What one instruction does to the addresses of a function. Predicts {@code arg_track_xfer}. */
final class AddressSteps {
    private final List<Addresses> callers;
    private final Addresses arguments;
    private final int depth;

    /**
     * @param callers what each caller has at its call, the outermost first
     * @param arguments what the last of them passes
     */
    AddressSteps(List<Addresses> callers, Addresses arguments) {
        this.callers = callers;
        this.arguments = arguments;
        depth = callers.size();
    }

    int depth() {
        return depth;
    }

    Addresses atEntry() {
        Addresses entry = Addresses.NONE.with(Instructions.FRAME_POINTER, Address.framePointer(depth));
        for (int register = 1; register <= Instructions.LAST_ARGUMENT; register++) {
            entry = entry.with(register, arguments.get(register));
        }
        return entry;
    }

    Addresses after(Instruction insn, Addresses before) {
        if (Instructions.isStackArgument(insn)) {
            return afterStackArgument(insn, before);
        }
        return switch (insn.instructionClass()) {
            case Opcodes.ALU64 -> before.with(insn.dst(), computed(insn, before));
            case Opcodes.LDX -> before.with(insn.dst(), loaded(insn, before));
            case Opcodes.ST, Opcodes.STX -> withoutResults(insn, afterStore(insn, before));
            default -> withoutResults(insn, before);
        };
    }

    private static Addresses withoutResults(Instruction insn, Addresses before) {
        Addresses after = before;
        for (int rest = LiveRegisters.writtenBy(insn); rest != 0; rest &= rest - 1) {
            after = after.with(Integer.numberOfTrailingZeros(rest), Address.NONE);
        }
        return after;
    }

    private Addresses afterStackArgument(Instruction insn, Addresses before) {
        int place = Addresses.FIRST_STACK_ARGUMENT + Math.abs(insn.offset()) / Long.BYTES - 1;
        boolean exists = place < Addresses.FIRST_SLOT;
        if (insn.instructionClass() == Opcodes.LDX) {
            return before.with(insn.dst(), exists ? arguments.get(place) : Address.NONE);
        }
        return exists ? before.with(place, stored(insn, before)) : before;
    }

    private static Address computed(Instruction insn, Addresses before) {
        Address operand = insn.hasRegisterOperand() ? before.get(insn.src()) : Address.NONE;
        if (insn.operation() == Opcodes.MOV) {
            return insn.offset() == 0 ? operand : Address.NONE;
        }
        Address target = before.get(insn.dst());
        return switch (insn.code() & ~Opcodes.ALU64) {
            case Opcodes.ADD | Opcodes.K -> target.plus(insn.imm());
            case Opcodes.SUB | Opcodes.K -> target.plus(-(long) insn.imm());
            default -> target.mixedWith(operand);
        };
    }

    private Address base(int register, Addresses before) {
        return register == Instructions.FRAME_POINTER ? Address.framePointer(depth) : before.get(register);
    }

    private Address loaded(Instruction insn, Addresses before) {
        Address base = base(insn.src(), before);
        if (!base.exists() || insn.code() != (Opcodes.LDX | Opcodes.MEM | Opcodes.DW)) {
            return Address.NONE;
        }
        if (base.vague()) {
            return base.mayBeIn(depth) ? Address.anyUpTo(depth) : base;
        }
        Addresses frame = base.depth() == depth ? before : callers.get(base.depth());
        Address unknown = Address.anyUpTo(base.depth());
        List<Integer> offsets = base.plus(insn.offset()).offsets();
        Address found = offsets.isEmpty() ? unknown : Address.NONE;
        for (int offset : offsets) {
            int place = Addresses.placeOfSlot(offset);
            if (place < 0) {
                return unknown;
            }
            // Only what comes back through r10 itself is taken to be certain.
            found = insn.src() == Instructions.FRAME_POINTER ? frame.get(place) : found.or(frame.get(place));
        }
        return found;
    }

    private static Address stored(Instruction insn, Addresses before) {
        return insn.code() == (Opcodes.STX | Opcodes.MEM | Opcodes.DW) ? before.get(insn.src()) : Address.NONE;
    }

    /** Stores into a caller's frame are not followed: they cannot put an address there. */
    private Addresses afterStore(Instruction insn, Addresses before) {
        Address base = base(insn.dst(), before);
        boolean atomic = Instructions.isAtomic(insn);
        if (!base.mayBeIn(depth) || (atomic && insn.imm() == Opcodes.LOAD_ACQUIRE)) {
            return before;
        }
        // A register replaces only the slot that it starts; any other store clears all that it overlaps.
        boolean spills = insn.instructionClass() == Opcodes.STX && !atomic;
        Address value = stored(insn, before);
        Address target = spills ? base : base.plus(insn.offset());
        boolean certain = base.offsets().size() == 1 && !target.offsets().isEmpty();
        Addresses after = before;
        for (int place = Addresses.FIRST_SLOT; place < (value.exists() ? Addresses.PLACES : before.end()); place++) {
            boolean hit = target.offsets().isEmpty();
            for (int offset : base.offsets()) {
                int distance = offset + insn.offset() - Addresses.offsetOf(place);
                hit |= spills ? distance == 0 : distance > -insn.accessBytes() && distance < Long.BYTES;
            }
            if (hit) {
                after = after.with(place, certain ? value : before.get(place).or(value));
            }
        }
        return after;
    }
}
