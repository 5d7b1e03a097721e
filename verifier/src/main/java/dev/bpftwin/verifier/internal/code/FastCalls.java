package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FAST_CALLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FAST_CALLS_CHECK_ALL_ACCESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FAST_CALLS_END_AT_JUMP_TARGETS;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the spills and fills that a compiler puts around a call in case the kernel does not inline it. Where it does,
 * they go, and their stack slots with them, provided that nothing else uses those slots. Predicts
 * {@code mark_fastcall_patterns}, {@code check_fastcall_stack_contract} and {@code remove_fastcall_spills_fills}.
 */
public final class FastCalls {
    private static final int SPILL = Opcodes.STX | Opcodes.MEM | Opcodes.DW;
    private static final int FILL = Opcodes.LDX | Opcodes.MEM | Opcodes.DW;

    private final Listing listing;
    private final ControlFlow flow;
    private final Profile profile;
    private final BitSet inPattern = new BitSet();
    private final Area[] areas;

    /** The bottom of one frame, which the patterns have to themselves. */
    private static final class Area {
        int top;
        boolean found;
        boolean removable;
        boolean needed;
        boolean trespassed;
    }

    public FastCalls(Program program, Listing listing, Subprograms subprograms, ControlFlow flow) {
        this.listing = listing;
        this.flow = flow;
        profile = program.profile();
        areas = new Area[subprograms.all().size()];
        Arrays.setAll(areas, index -> new Area());
        if (profile.has(FAST_CALLS)) {
            subprograms.all().forEach(subprogram -> scan(program, subprogram));
        }
    }

    private void scan(Program program, Subprogram subprogram) {
        int bottom = 0;
        for (int index = subprogram.start; index < subprogram.end; index++) {
            Instruction insn = listing.at(index);
            if (insn.code() == SPILL && insn.dst() == Instructions.FRAME_POINTER) {
                bottom = Math.min(bottom, insn.offset());
            }
        }
        Area area = areas[subprogram.index];
        for (int index = subprogram.start + 1; index < subprogram.end; index++) {
            boolean candidate =
                    listing.at(index).isCall() && listing.at(index - 1).code() == SPILL;
            CallSummary summary = candidate ? CallSummary.of(program, listing, index) : null;
            int pairs = summary == null ? 0 : markPairs(index, summary, bottom);
            if (summary != null && pairs > 0) {
                int top = Math.min(0, bottom + Long.BYTES * pairs);
                area.top = !area.found
                        ? top
                        : profile.has(FAST_CALLS_CHECK_ALL_ACCESS) ? Math.max(area.top, top) : Math.min(area.top, top);
                area.found = true;
                area.removable |= summary.inlined();
                area.needed |= !summary.inlined();
            }
        }
    }

    private int markPairs(int call, CallSummary summary, int bottom) {
        int untouched = Instructions.CALLER_SAVED
                & ~summary.argumentMask()
                & ~(summary.returnsValue() ? Instructions.RESULT : 0);
        int pairs = 0;
        for (int before = call - 1, after = call + 1; before >= 0 && after < listing.size(); before--, after++) {
            int register = listing.at(before).src();
            int offset = (short) (bottom + Long.BYTES * pairs);
            if ((untouched & (1 << register)) == 0
                    || !listing.at(before)
                            .withImm(0)
                            .equals(new Instruction(SPILL, Instructions.FRAME_POINTER, register, offset, 0))
                    || !listing.at(after).equals(new Instruction(FILL, register, Instructions.FRAME_POINTER, offset, 0))
                    || ((flow.isJumpTarget(before + 1) || flow.isJumpTarget(after))
                            && profile.has(FAST_CALLS_END_AT_JUMP_TARGETS))) {
                break;
            }
            untouched &= ~(1 << register);
            inPattern.set(before);
            inPattern.set(after);
            pairs++;
        }
        return pairs;
    }

    /** Notes that an instruction touches a function's frame, from an offset upwards. */
    public void touch(int subprogram, int instruction, int offset) {
        Area area = areas[subprogram];
        area.trespassed |= area.found && offset < area.top && !inPattern.get(instruction);
    }

    void shrink(Subprogram subprogram) {
        Area area = areas[subprogram.index];
        if (area.removable && !area.needed && !area.trespassed) {
            subprogram.stackDepth = -area.top;
        }
    }
}
