package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows a value back along a path, through copies, spills and calls, to the instruction that brought it in. The
 * kernel has nothing like it: it serves diagnostics.
 */
final class Origin {
    private static final int MAX_SITES = 8;
    private static final int MAX_STEPS = 100_000;

    private final Code code;
    private final List<Integer> sites = new ArrayList<>();
    private int depth;
    private int followed;

    private Origin(Code code, int depth, int register) {
        this.code = code;
        this.depth = depth;
        followed = Places.pack(depth, register);
    }

    static List<Integer> of(Code code, Path path, int register) {
        Origin origin = new Origin(code, path.state.depth(), register);
        Trail trail = new Trail(path, true);
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            Trail.Stop stop = trail.back();
            if (stop == Trail.Stop.CHECKPOINT) {
                stop = trail.back();
            }
            if (stop != Trail.Stop.INSTRUCTION
                    || trail.index() < 0
                    || !origin.undo(trail.index(), trail.following(), trail.entry())) {
                break;
            }
        }
        return origin.sites;
    }

    /** Returns whether the value is older than an instruction. */
    private boolean undo(int index, int following, @Nullable HistoryEntry entry) {
        Instruction insn = code.listing().at(index);
        int place = Places.place(followed);
        boolean here = Places.depth(followed) == depth && place < Frame.FIRST_SLOT;
        if (insn.code() == (Opcodes.JMP | Opcodes.EXIT)) {
            depth++;
            return !(here && place == 0) || follow(0);
        }
        if (insn.isCall() && following != index + 1) {
            depth--;
            return depth >= 0 && (!here || (Instructions.callsSubprogram(insn) && follow(place)));
        }
        int slot = slotOf(insn, entry);
        boolean stores = insn.instructionClass() == Opcodes.ST || insn.instructionClass() == Opcodes.STX;
        boolean defines = here ? ((LiveRegisters.writtenBy(insn) >> place) & 1) != 0 : stores && slot == followed;
        if (!defines) {
            return true;
        }
        sites.add(index);
        return sites.size() < MAX_SITES && followSource(insn, slot);
    }

    private boolean followSource(Instruction insn, int slot) {
        return switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 ->
                insn.operation() != Opcodes.MOV || (insn.hasRegisterOperand() && follow(insn.src()));
            case Opcodes.STX -> !Instructions.isAtomic(insn) && follow(insn.src());
            case Opcodes.LDX -> {
                followed = slot;
                yield slot >= 0;
            }
            default -> false;
        };
    }

    private boolean follow(int register) {
        followed = Places.pack(depth, register);
        return true;
    }

    private int slotOf(Instruction insn, @Nullable HistoryEntry entry) {
        if (entry != null && entry.stackPlace() >= 0) {
            return entry.stackPlace();
        }
        int base = insn.instructionClass() == Opcodes.LDX ? insn.src() : insn.dst();
        return base == Instructions.FRAME_POINTER && insn.offset() < 0
                ? Places.ofSlot(depth, Slot.indexOf(insn.offset()))
                : Places.NONE;
    }
}
