package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.EXIT_KEEPS_ARGUMENT_PRECISION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_LOADS_MAY_RETURN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_MAY_RETURN;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.verdict.Faults;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Traces any set of places at once, through calls and returns, using what the path recorded of its stack accesses. */
final class ChainPrecision extends Precision {
    private static final int ARGUMENTS = 0x3e;
    private static final int FRAME_POINTER = 1 << Instructions.FRAME_POINTER;

    private final Profile profile;
    private final int[] registers = new int[Places.MAX_FRAMES];
    private final long[] slots = new long[Places.MAX_FRAMES];
    private int depth;
    private boolean marked;

    ChainPrecision(Code code, Trace trace, Liveness liveness) {
        super(code, trace, liveness);
        profile = code.program().profile();
    }

    @Override
    void markChainPrecision(Path path, int frameDepth, int place) {
        start(path);
        want(Places.pack(frameDepth, place));
        traceBack(path);
    }

    @Override
    boolean propagate(State saved, Path path) {
        start(path);
        for (int frameDepth = saved.depth(); frameDepth >= 0; frameDepth--) {
            Frame frame = saved.frame(frameDepth);
            boolean any = false;
            for (int place = 0; place < frame.places(); place++) {
                if (mattered(frame, place)) {
                    want(Places.pack(frameDepth, place));
                    if (trace.verbose) {
                        trace.write((any ? "," : "frame " + frameDepth + ": propagating ") + Frame.nameOf(place));
                    }
                    any = true;
                }
            }
            // The line is ended at every level, though only level 2 has its text.
            if (any) {
                trace.write("\n");
            }
        }
        if (profile.capable(Capability.BPF) && !isDone()) {
            traceBack(path);
        }
        return marked;
    }

    private void start(Path path) {
        Arrays.fill(registers, 0);
        Arrays.fill(slots, 0);
        depth = path.state.depth();
        marked = false;
    }

    private void want(int packed) {
        int place = Places.place(packed);
        if (place < Frame.FIRST_SLOT) {
            registers[Places.depth(packed)] |= 1 << place;
        } else {
            slots[Places.depth(packed)] |= 1L << (place - Frame.FIRST_SLOT);
        }
    }

    private boolean isWanted(int packed) {
        int place = Places.place(packed);
        long mask = place < Frame.FIRST_SLOT
                ? registers[Places.depth(packed)] >> place
                : slots[Places.depth(packed)] >> (place - Frame.FIRST_SLOT);
        return (mask & 1) != 0;
    }

    private boolean isDone() {
        for (int frame = 0; frame <= depth; frame++) {
            if (registers[frame] != 0 || slots[frame] != 0) {
                return false;
            }
        }
        return true;
    }

    private void traceBack(Path path) {
        int following = -1;
        int last = path.index;
        boolean skip = true;
        for (Path stretch = path; ; ) {
            if (trace.verbose) {
                trace.write("mark_precise: frame" + depth + ": last_idx " + last + " first_idx " + stretch.first
                        + " subseq_idx " + following + " \n");
            }
            if (last < 0) {
                checkEntry(stretch.state);
                return;
            }
            HistoryCursor retrace = new HistoryCursor(stretch, last);
            do {
                if (!skip && !undo(retrace.index(), following, retrace.entry())) {
                    markAllScalarsPrecise(path);
                    return;
                }
                skip = false;
                if (isDone()) {
                    return;
                }
                following = retrace.index();
            } while (retrace.back());
            if (stretch.parent == null) {
                markAllScalarsPrecise(path);
                return;
            }
            following = stretch.first;
            stretch = stretch.parent;
            markIn(stretch.state);
            if (isDone()) {
                return;
            }
            last = stretch.previous;
        }
    }

    /** Only the arguments of a global function can still matter at its first instruction, and they are marked by now. */
    private void checkEntry(State state) {
        if (state.depth() != 0
                || state.top().subprogram == 0
                || slots[depth] != 0
                || (registers[depth] & ~ARGUMENTS) != 0) {
            String what = "backtracking func entry subprog %d reg_mask %x stack_mask %x"
                    .formatted(state.frame(0).subprogram, registers[depth], slots[depth]);
            throw Faults.bug(profile, what, "BUG " + what);
        }
    }

    /** Marks what is wanted in a saved state. What was marked before has been traced further back already. */
    private void markIn(State state) {
        for (int frameDepth = depth; frameDepth >= 0; frameDepth--) {
            Frame frame = state.frame(frameDepth);
            for (int rest = registers[frameDepth]; rest != 0; rest &= rest - 1) {
                if (!mark(frame, Integer.numberOfTrailingZeros(rest))) {
                    registers[frameDepth] &= ~Integer.lowestOneBit(rest);
                }
            }
            for (long rest = slots[frameDepth]; rest != 0; rest &= rest - 1) {
                int slot = Long.numberOfTrailingZeros(rest);
                if (slot >= frame.stack.length) {
                    throw Faults.bug(
                            profile,
                            "stack slot %d, total slots %d (i >= func->allocated_stack / BPF_REG_SIZE)"
                                    .formatted(slot, frame.stack.length),
                            "BUG backtracking (stack slot %d, total slots %d)".formatted(slot, frame.stack.length));
                }
                if (!mark(frame, Frame.FIRST_SLOT + slot)) {
                    slots[frameDepth] &= ~Long.lowestOneBit(rest);
                }
            }
            marked |= registers[frameDepth] != 0 || slots[frameDepth] != 0;
            if (trace.verbose) {
                trace.write("mark_precise: frame" + frameDepth + ": parent state " + wanted(frameDepth) + ": "
                        + trace.frame(state, frameDepth));
            }
        }
    }

    private String wanted(int frameDepth) {
        StringJoiner names = new StringJoiner(",", "regs=", " stack=");
        for (int rest = registers[frameDepth]; rest != 0; rest &= rest - 1) {
            names.add(Frame.nameOf(Integer.numberOfTrailingZeros(rest)));
        }
        return names + Trace.slotList(slots[frameDepth]);
    }

    /** Turns what matters after an instruction into what matters before it. Returns false if that cannot be known. */
    private boolean undo(int index, int following, @Nullable HistoryEntry step) {
        if (index < 0) {
            throw Faults.bug(profile, "backtracking idx " + index, "BUG backtracking idx " + index);
        }
        Instruction insn = code.listing().at(index);
        if (insn.code() == 0) {
            return true;
        }
        if (trace.verbose) {
            trace.write("mark_precise: frame" + depth + ": " + wanted(depth) + " before " + index + ": "
                    + code.listing().text(index) + "\n");
        }
        int stackPlace = step == null ? -1 : step.stackPlace();
        int loaded = loadedRegister(insn);
        if (loaded >= 0) {
            if (take(loaded) && stackPlace >= 0) {
                want(stackPlace);
            }
            return true;
        }
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 ->
                registers[depth] = beforeArithmetic(insn, registers[depth]) & ~FRAME_POINTER;
            case Opcodes.ST, Opcodes.STX -> {
                return undoStore(insn, stackPlace);
            }
            case Opcodes.LD -> {
                return undoLoad(insn, index, following);
            }
            default -> {
                if (insn.operation() == Opcodes.CALL) {
                    return undoCall(insn, index, following);
                } else if (insn.operation() == Opcodes.EXIT) {
                    undoExit(following);
                } else {
                    undoComparison(insn, step);
                }
            }
        }
        return true;
    }

    /** Stops tracing a register, and tells whether it was being traced. */
    private boolean take(int register) {
        boolean wanted = ((registers[depth] >> register) & 1) != 0;
        registers[depth] &= ~(1 << register);
        return wanted;
    }

    private boolean undoStore(Instruction insn, int stackPlace) {
        if (isWanted(Places.pack(depth, insn.dst()))) {
            return false;
        }
        if (stackPlace >= 0 && isWanted(stackPlace)) {
            slots[Places.depth(stackPlace)] &= ~(1L << (Places.place(stackPlace) - Frame.FIRST_SLOT));
            registers[depth] |= insn.instructionClass() == Opcodes.STX ? 1 << insn.src() : 0;
        }
        return true;
    }

    private boolean undoLoad(Instruction insn, int index, int following) {
        boolean wanted = take(insn.dst());
        if (insn.isWideLoad()) {
            return true;
        }
        if (!wanted && following != index + 1 && profile.has(PACKET_LOADS_MAY_RETURN)) {
            enterCallee();
        }
        return !wanted;
    }

    private void undoComparison(Instruction insn, @Nullable HistoryEntry step) {
        spreadAmongLinked(step);
        int operands = (1 << insn.dst()) | (1 << insn.src());
        if (insn.hasRegisterOperand() && (registers[depth] & operands) != 0) {
            registers[depth] |= operands & ~(step == null ? 0 : step.stackOperands());
            spreadAmongLinked(step);
        }
    }

    private void spreadAmongLinked(@Nullable HistoryEntry step) {
        if (step != null && !step.linked().isEmpty() && step.linked().stream().anyMatch(this::isWanted)) {
            step.linked().forEach(this::want);
        }
    }

    private boolean undoCall(Instruction insn, int index, int following) {
        if (Instructions.callsSubprogram(insn)) {
            if (code.subprograms().namedBy(insn, index).global) {
                forbid(ARGUMENTS, "global subprog");
                take(0);
            } else {
                int arguments = leaveCallee("static subprog");
                registers[depth] |= arguments;
            }
        } else if (code.flow().callsCallback(index) && following != index + 1) {
            leaveCallee("callback");
        } else if (Instructions.callsKfunc(insn) && insn.imm() == 0) {
            return false;
        } else {
            take(0);
            forbid(ARGUMENTS, "backtracking call");
            if (Instructions.calls(insn, Helper.TAIL_CALL)
                    && following != index + 1
                    && profile.has(TAIL_CALLS_MAY_RETURN)) {
                enterCallee();
            }
        }
        return true;
    }

    private void undoExit(int following) {
        boolean fromCall =
                following > 0 && Instructions.callsSubprogram(code.listing().at(following - 1));
        boolean keepsArguments = profile.has(EXIT_KEEPS_ARGUMENT_PRECISION);
        if (!keepsArguments && following >= 0 && code.flow().callsCallback(following)) {
            registers[depth] &= ~ARGUMENTS;
        }
        if (fromCall || !keepsArguments) {
            forbid(ARGUMENTS, "backtracking exit");
        }
        boolean result = take(0) && fromCall;
        enterCallee();
        registers[depth] |= result ? 1 : 0;
    }

    private void enterCallee() {
        if (depth == Places.MAX_FRAMES - 1) {
            throw Faults.bug(profile, "subprog enter from frame " + depth, "BUG subprog enter from frame " + depth);
        }
        depth++;
    }

    /** Returns the callee's arguments that matter. */
    private int leaveCallee(String what) {
        forbid(~ARGUMENTS, what);
        if (slots[depth] != 0) {
            throw Faults.bug(
                    profile,
                    "%s leftover stack slots %x".formatted(what, slots[depth]),
                    "BUG stack slots %x".formatted(slots[depth]));
        }
        if (depth == 0) {
            throw Faults.bug(profile, "subprog exit from frame 0", "BUG subprog exit from frame 0");
        }
        int arguments = registers[depth];
        registers[depth--] = 0;
        return arguments;
    }

    private void forbid(int unexpected, String what) {
        if ((registers[depth] & unexpected) != 0) {
            throw Faults.bug(
                    profile,
                    "%s unexpected regs %x".formatted(what, registers[depth]),
                    "BUG regs %x".formatted(registers[depth]));
        }
    }
}
