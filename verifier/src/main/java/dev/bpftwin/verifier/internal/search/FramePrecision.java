package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.kernel.RejectionKind.VERIFIER_BUG;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** The older tracing: one place at a time, within one frame, and through the stack only by the frame pointer. */
final class FramePrecision extends Precision {
    private static final int ARGUMENTS = 0x3e;

    private int registers;
    private long slots;

    FramePrecision(Code code, Trace trace, Liveness liveness) {
        super(code, trace, liveness);
    }

    @Override
    boolean propagate(State saved, Path path) {
        for (int depth = saved.depth(); depth >= 0; depth--) {
            Frame frame = saved.frame(depth);
            for (int place = 0; place < frame.places(); place++) {
                if (mattered(frame, place)) {
                    log("frame " + depth + ": propagating " + Frame.nameOf(place) + "\n");
                    Frame running = path.state.frame(depth);
                    if (code.program().profile().capable(Capability.BPF)
                            && place < running.places()
                            && running.valueAt(place) instanceof Scalar) {
                        markChainPrecision(path, depth, place);
                    }
                }
            }
        }
        return false;
    }

    private void log(String text) {
        if (trace.verbose) {
            trace.write(text);
        }
    }

    @Override
    void markChainPrecision(Path path, int depth, int place) {
        registers = place < Frame.FIRST_SLOT ? 1 << place : 0;
        slots = place < Frame.FIRST_SLOT ? 0 : 1L << (place - Frame.FIRST_SLOT);
        int last = path.index;
        boolean skip = true;
        for (Path stretch = path; ; last = stretch.previous) {
            if (trace.verbose) {
                trace.write("last_idx " + last + " first_idx " + stretch.first + "\n");
            }
            if (last < 0) {
                checkEntry(stretch.state);
                return;
            }
            HistoryCursor retrace = new HistoryCursor(stretch, last);
            do {
                if (!skip && !undo(retrace.index())) {
                    markAllScalarsPrecise(stretch);
                    return;
                }
                skip = false;
                if (registers == 0 && slots == 0) {
                    return;
                }
            } while (retrace.back());
            if (stretch.parent == null) {
                return;
            }
            stretch = stretch.parent;
            if (!markIn(stretch, depth)) {
                return;
            }
        }
    }

    private void checkEntry(State state) {
        if (state.depth() != 0 || state.top().subprogram == 0 || slots != 0 || (registers & ~ARGUMENTS) != 0) {
            throw Refusal.of(
                    VERIFIER_BUG,
                    Errno.EFAULT,
                    "BUG backtracing func entry subprog %d reg_mask %x stack_mask %x\n",
                    state.frame(0).subprogram,
                    registers,
                    slots);
        }
    }

    /** Marks what is wanted in a saved state, and tells whether to go further back. */
    private boolean markIn(Path saved, int depth) {
        Frame frame = saved.state.frame(depth);
        boolean marked = false;
        for (int rest = registers; rest != 0; rest &= rest - 1) {
            int register = Integer.numberOfTrailingZeros(rest);
            marked |= mark(frame, register);
            registers &= frame.valueAt(register) instanceof Scalar ? -1 : ~(1 << register);
        }
        for (long rest = slots; rest != 0; rest &= rest - 1) {
            int slot = Long.numberOfTrailingZeros(rest);
            if (slot >= frame.stack.length) {
                markAllScalarsPrecise(saved);
                return false;
            }
            marked |= mark(frame, Frame.FIRST_SLOT + slot);
            slots &= frame.stack[slot].spilledScalar() != null ? -1 : ~(1L << slot);
        }
        if (trace.verbose) {
            trace.write("parent " + (marked ? "didn't have " : "already had ") + wanted() + " marks:"
                    + trace.frame(saved.state, depth));
        }
        return marked;
    }

    private String wanted() {
        return "regs=" + Integer.toHexString(registers) + " stack=" + Long.toHexString(slots);
    }

    /** Turns what matters after an instruction into what matters before it. Returns false if that cannot be known. */
    private boolean undo(int index) {
        if (index < 0) {
            throw Refusal.of(VERIFIER_BUG, Errno.EFAULT, "BUG backtracking idx %d\n", index);
        }
        Instruction insn = code.listing().at(index);
        if (insn.code() == 0) {
            return true;
        }
        if (trace.verbose) {
            trace.write(wanted() + " before " + index + ": " + code.listing().text(index) + "\n");
        }
        int dst = 1 << insn.dst();
        int loaded = loadedRegister(insn);
        if (loaded >= 0) {
            boolean wanted = ((registers >> loaded) & 1) != 0;
            registers &= ~(1 << loaded);
            slots |= wanted ? slotAt(insn, Instructions.isAtomic(insn) ? insn.dst() : insn.src()) : 0;
            return true;
        }
        boolean wanted = (registers & dst) != 0;
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 -> registers = beforeArithmetic(insn, registers);
            case Opcodes.ST, Opcodes.STX -> {
                long slot = slotAt(insn, insn.dst());
                registers |= (slots & slot) != 0 && insn.instructionClass() == Opcodes.STX ? 1 << insn.src() : 0;
                slots &= ~slot;
                return !wanted;
            }
            case Opcodes.LD -> {
                registers &= ~dst;
                return !wanted || insn.isWideLoad();
            }
            default -> {
                return undoJump(insn, index);
            }
        }
        return true;
    }

    private static long slotAt(Instruction access, int base) {
        return base == Instructions.FRAME_POINTER ? 1L << Slot.indexOf(access.offset()) : 0;
    }

    private boolean undoJump(Instruction insn, int index) {
        if (insn.isCall()) {
            if (Instructions.callsSubprogram(insn)
                    || (Instructions.callsKfunc(insn) && insn.imm() == 0)
                    || CallbackKind.of(code.listing(), index) != null) {
                return false;
            }
            registers &= ~1;
            if ((registers & ARGUMENTS) != 0) {
                throw Refusal.of(VERIFIER_BUG, Errno.EFAULT, "BUG regs %x\n", registers);
            }
        }
        int operands = (1 << insn.dst()) | (1 << insn.src());
        if (insn.hasRegisterOperand() && (registers & operands) != 0) {
            registers |= operands;
        }
        return insn.operation() != Opcodes.EXIT;
    }
}
