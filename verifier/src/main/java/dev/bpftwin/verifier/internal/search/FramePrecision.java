package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PROPAGATION_IN_ALL_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PROPAGATION_OF_WHAT_IS_READ;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.VerifierBug;

/**
 * Follows one place at a time, within one frame, and through the stack only by the frame pointer. Predicts
 * {@code __mark_chain_precision} and {@code backtrack_insn} of kernels that keep no history of stack accesses.
 */
final class FramePrecision extends Precision {
    FramePrecision(Code code, Trace trace, Liveness liveness) {
        super(code, trace, liveness);
    }

    @Override
    void markChainPrecision(Path path, int depth, int place) {
        if (!profile.has(PRECISION_ONLY_IN_CHECKPOINTS) && !mark(path.state.frame(depth), place)) {
            return;
        }
        slice.reset(depth);
        slice.add(Places.pack(depth, place));
        follow(path);
    }

    @Override
    boolean propagate(State saved, Path path) {
        int lowest = profile.has(PROPAGATION_IN_ALL_FRAMES) ? 0 : saved.depth();
        for (int depth = saved.depth(); depth >= lowest; depth--) {
            Frame frame = saved.frame(depth);
            Frame running = path.state.frame(depth);
            for (int place = 0; place < frame.places(); place++) {
                if (mattered(frame, place)) {
                    if (trace.verbose) {
                        trace.write(propagating(depth, Frame.nameOf(place)));
                    }
                    if (profile.capable(Capability.BPF)
                            && place < running.places()
                            && running.valueAt(place) instanceof Scalar) {
                        markChainPrecision(path, depth, place);
                    }
                }
            }
        }
        return false;
    }

    private String propagating(int depth, String place) {
        if (profile.has(PROPAGATION_OF_WHAT_IS_READ)) {
            return "frame " + depth + ": propagating " + place + "\n";
        }
        if (!profile.has(PROPAGATION_IN_ALL_FRAMES)) {
            return "propagating " + place + "\n";
        }
        // Such a kernel prints each of the two numbers in the place of the other.
        String prefix = place.startsWith("fp") ? "fp" : "r";
        return "frame " + place.substring(prefix.length()) + ": propagating " + prefix + depth + "\n";
    }

    @Override
    boolean pass(Dataflow dataflow, Trail trail) {
        Instruction insn = code.listing().at(trail.index());
        boolean maySpill = insn.accessBytes() == Slot.BYTES || profile.has(NARROW_SPILLS);
        dataflow.undo(slice, maySpill ? namedSlot(insn) : Places.NONE, 0);
        return switch (dataflow.kind()) {
            case CALL -> passCall(insn, trail.index());
            case EXIT -> false;
            default -> true;
        };
    }

    private boolean passCall(Instruction call, int index) {
        if (Instructions.callsSubprogram(call)
                || callsMissingKfunc(call)
                || CallbackKind.of(code.listing(), index) != null) {
            return false;
        }
        slice.removeRegisters(Instructions.RESULT);
        if (slice.hasAnyRegister(Instructions.ARGUMENTS)) {
            throw VerifierBug.OLD_PRECISION_OF_SCRATCH.refusal(slice.registers(slice.depth()));
        }
        return true;
    }

    /** The whole slice goes on as long as any of it was not marked before. */
    @Override
    boolean markIn(Path checkpoint) {
        int depth = slice.depth();
        Frame frame = checkpoint.state.frame(depth);
        boolean markedAny = false;
        for (int place = slice.nextPlace(depth, 0); place != Places.NONE; place = slice.nextPlace(depth, place + 1)) {
            if (place >= frame.places()) {
                return false;
            }
            markedAny |= mark(frame, place);
            if (!(frame.valueAt(place) instanceof Scalar)) {
                slice.remove(Places.pack(depth, place));
            }
        }
        if (trace.precision) {
            trace.marked(
                    "parent " + (markedAny ? "didn't have " : "already had ") + shown() + " marks",
                    checkpoint.state,
                    depth);
        }
        if (!markedAny) {
            slice.reset(depth);
        }
        return true;
    }

    @Override
    void lost(Path path, Trail trail) {
        markAllScalarsPrecise(trail.stretch());
    }

    @Override
    Refusal leftAtEntry(State entry) {
        return VerifierBug.OLD_PRECISION_AT_ENTRY.refusal(
                entry.frame(0).subprogram, slice.registers(slice.depth()), slice.slots(slice.depth()));
    }

    @Override
    String heading(Trail trail) {
        return "last_idx " + trail.index() + " first_idx " + trail.stretch().first + "\n";
    }

    @Override
    String shown() {
        return "regs=" + Integer.toHexString(slice.registers(slice.depth())) + " stack="
                + Long.toHexString(slice.slots(slice.depth()));
    }
}
