package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FETCH_IS_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ACROSS_FRAMES;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;

/**
 * Marks, in the saved states behind a path, the numbers that a verdict turned out to hang on. An unmarked number matches
 * any other when states are compared.
 */
abstract class Precision {
    final Code code;
    final Trace trace;
    final Liveness liveness;
    final boolean tracesFetches;

    Precision(Code code, Trace trace, Liveness liveness) {
        this.code = code;
        this.trace = trace;
        this.liveness = liveness;
        tracesFetches = code.program().profile().has(FETCH_IS_TRACED);
    }

    /** The number in a place of the running state matters. */
    abstract void markChainPrecision(Path path, int depth, int place);

    /** What mattered after {@code saved} matters to a path that it prunes. Returns whether that marked anything new. */
    abstract boolean propagate(State saved, Path path);

    /** Where a value cannot be traced further, all numbers behind a path are marked. */
    final void markAllScalarsPrecise(Path path) {
        boolean logs = trace.verbose && code.program().profile().has(PRECISION_ACROSS_FRAMES);
        if (logs) {
            trace.write("mark_precise: frame" + path.state.depth() + ": falling back to forcing all scalars precise\n");
        }
        for (Path saved = path.parent; saved != null; saved = saved.parent) {
            for (int depth = 0; depth <= saved.state.depth(); depth++) {
                Frame frame = saved.state.frame(depth);
                for (int place = 0; place < frame.places(); place++) {
                    if (mark(frame, place) && logs) {
                        trace.write("force_precise: frame" + depth + ": forcing " + Frame.nameOf(place)
                                + " to be precise\n");
                    }
                }
            }
        }
    }

    /** Marks a place, and tells whether it held a number that was not marked yet. */
    static boolean mark(Frame frame, int place) {
        if (frame.valueAt(place) instanceof Scalar scalar && !scalar.precise()) {
            frame.replace(place, scalar.withPrecise(true));
            return true;
        }
        return false;
    }

    final boolean mattered(Frame saved, int place) {
        return saved.valueAt(place) instanceof Scalar scalar && scalar.precise() && liveness.mayBeRead(saved, place);
    }

    /** Returns the register that an instruction loads from memory, or -1. */
    final int loadedRegister(Instruction insn) {
        if (insn.instructionClass() == Opcodes.LDX
                || (Instructions.isAtomic(insn) && insn.imm() == Opcodes.LOAD_ACQUIRE)) {
            return insn.dst();
        }
        return tracesFetches ? Instructions.fetchRegister(insn) : -1;
    }

    /** Returns the registers that matter before an arithmetic instruction, given those that matter after it. */
    static int beforeArithmetic(Instruction insn, int registers) {
        if (((registers >> insn.dst()) & 1) == 0 || insn.operation() == Opcodes.END) {
            return registers;
        }
        int kept = insn.operation() == Opcodes.MOV ? registers & ~(1 << insn.dst()) : registers;
        return insn.hasRegisterOperand() ? kept | (1 << insn.src()) : kept;
    }
}
