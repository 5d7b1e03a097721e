package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.code.Instructions.ARGUMENTS;
import static dev.bpftwin.verifier.internal.code.Instructions.RESULT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EXIT_KEEPS_ARGUMENT_PRECISION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FRAME_POINTER_IS_NOT_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_SPILLS_ARE_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_LOAD_RETURNS_ARE_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_MAY_RETURN;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.StringJoiner;

/**
 * Follows many places at once, into other frames, and through each stack access that the path recorded. Predicts
 * {@code __mark_chain_precision} and {@code backtrack_insn}.
 */
final class ChainPrecision extends Precision {
    private final int untraced;

    /** Otherwise a slot is followed only where the frame pointer names it, and may be lost. */
    private final boolean recordsSlots;

    private boolean markedAny;

    ChainPrecision(Code code, Trace trace, Liveness liveness) {
        super(code, trace, liveness);
        untraced = profile.has(FRAME_POINTER_IS_NOT_TRACED) ? 1 << Instructions.FRAME_POINTER : 0;
        recordsSlots = profile.has(INDIRECT_SPILLS_ARE_TRACED);
    }

    @Override
    void markChainPrecision(Path path, int depth, int place) {
        slice.reset(path.state.depth());
        slice.add(Places.pack(depth, place));
        follow(path);
    }

    @Override
    boolean propagate(State saved, Path path) {
        slice.reset(path.state.depth());
        for (int depth = saved.depth(); depth >= 0; depth--) {
            for (int place = 0; place < saved.frame(depth).places(); place++) {
                if (mattered(saved.frame(depth), place)) {
                    slice.add(Places.pack(depth, place));
                }
            }
            if (slice.nextPlace(depth, 0) != Places.NONE) {
                // The line is ended at every level, though only level 2 has its text.
                trace.write(
                        trace.verbose
                                ? "frame " + depth + ": propagating " + names(depth, Integer.MAX_VALUE) + "\n"
                                : "\n");
            }
        }
        markedAny = false;
        if (profile.capable(Capability.BPF)) {
            follow(path);
        }
        return markedAny;
    }

    @Override
    boolean pass(Dataflow dataflow, Trail trail) {
        HistoryEntry entry = trail.entry();
        Dataflow.Kind kind = dataflow.kind();
        if (kind == Dataflow.Kind.COMPARE && entry != null) {
            tieLinked(entry);
            dataflow.undo(slice, Places.NONE, entry.stackOperands());
            tieLinked(entry);
            return true;
        }
        int recorded = entry == null ? Places.NONE : entry.stackPlace();
        dataflow.undo(slice, recordsSlots ? recorded : namedSlot(code.listing().at(trail.index())), 0);
        if (kind == Dataflow.Kind.COMPUTE) {
            slice.removeRegisters(untraced);
        } else if (kind == Dataflow.Kind.LD_ABS) {
            passEarlyReturn(trail, PACKET_LOAD_RETURNS_ARE_TRACED);
        } else if (kind == Dataflow.Kind.EXIT) {
            passExit(trail.following());
        }
        return kind != Dataflow.Kind.CALL || passCall(trail);
    }

    /** A comparison narrowed these copies together, so all of them matter if one does. */
    private void tieLinked(HistoryEntry entry) {
        if (!entry.linked().isEmpty() && entry.linked().stream().anyMatch(slice::has)) {
            entry.linked().forEach(slice::add);
        }
    }

    private boolean passCall(Trail trail) {
        Instruction call = code.listing().at(trail.index());
        boolean ofSubprogram = Instructions.callsSubprogram(call);
        if (ofSubprogram && !code.subprograms().namedBy(call, trail.index()).global) {
            return toCaller(Phrase.AT_STATIC_CALL, ARGUMENTS);
        } else if (ofSubprogram) {
            expectNone(ARGUMENTS, Phrase.AT_GLOBAL_CALL);
            slice.removeRegisters(RESULT);
        } else if (enteredCallback(trail)) {
            return toCaller(Phrase.AT_CALLBACK, 0);
        } else if (callsMissingKfunc(call)) {
            return false;
        } else {
            slice.removeRegisters(RESULT);
            expectNone(ARGUMENTS, Phrase.AT_HELPER_CALL);
            if (Instructions.calls(call, Helper.TAIL_CALL)) {
                passEarlyReturn(trail, TAIL_CALLS_MAY_RETURN);
            }
        }
        return true;
    }

    private boolean enteredCallback(Trail trail) {
        if (profile.has(CALLBACKS_REPEAT)) {
            return code.flow().callsCallback(trail.index()) && !trail.fellThrough();
        }
        CallbackKind kind = CallbackKind.of(code.listing(), trail.index());
        return kind != null && !kind.isAsynchronous();
    }

    /** Only a subprogram's result is its caller's r0. A callback returns to the helper, whose call is checked again. */
    private void passExit(int following) {
        boolean ofSubprogram =
                following > 0 && Instructions.callsSubprogram(code.listing().at(following - 1));
        boolean keepsArguments = profile.has(EXIT_KEEPS_ARGUMENT_PRECISION);
        if (!keepsArguments && following >= 0 && code.flow().callsCallback(following)) {
            slice.removeRegisters(ARGUMENTS);
        }
        if (ofSubprogram || !keepsArguments) {
            expectNone(ARGUMENTS, Phrase.AT_EXIT);
        }
        slice.removeRegisters(ofSubprogram ? 0 : RESULT);
        toCallee(RESULT);
    }

    private void passEarlyReturn(Trail trail, Behaviour modelled) {
        if (!trail.fellThrough() && profile.has(modelled)) {
            toCallee(0);
        }
    }

    private void toCallee(int carried) {
        int depth = slice.depth();
        if (Limits.areTooManyFrames(depth + 2, profile)) {
            throw VerifierBug.PRECISION_TOO_DEEP.refusal(depth);
        }
        slice.moveTo(depth + 1, carried);
    }

    /** At its first instruction a function has nothing but arguments. Those not carried came from the kernel. */
    private boolean toCaller(Phrase what, int carried) {
        int depth = slice.depth();
        expectNone(~ARGUMENTS, what);
        if (slice.slots(depth) != 0) {
            if (!recordsSlots) {
                return false;
            }
            throw VerifierBug.PRECISION_OF_CALLEE_STACK.refusal(slice.slots(depth), what);
        }
        if (depth == 0 && slice.hasAnyRegister(carried)) {
            throw new Undecided("the kernel would trace an argument into a caller of the main function, and may crash");
        }
        if (depth == 0) {
            throw VerifierBug.PRECISION_ABOVE_MAIN.refusal();
        }
        slice.removeRegisters(~carried);
        slice.moveTo(depth - 1, carried);
        return true;
    }

    private void expectNone(int unexpected, Phrase what) {
        if (slice.hasAnyRegister(unexpected)) {
            int registers = slice.registers(slice.depth());
            throw VerifierBug.PRECISION_OF_SCRATCH.refusal(registers, what);
        }
    }

    /** What was marked before has been followed further back already. */
    @Override
    boolean markIn(Path checkpoint) {
        for (int depth = slice.depth(); depth >= 0; depth--) {
            Frame frame = checkpoint.state.frame(depth);
            for (int place = slice.nextPlace(depth, 0);
                    place != Places.NONE;
                    place = slice.nextPlace(depth, place + 1)) {
                if (!isAllocated(frame, place - Frame.FIRST_SLOT)) {
                    return false;
                }
                markOrDrop(frame, place);
            }
            for (int rest = slice.arguments(depth); rest != 0; rest &= rest - 1) {
                markOrDrop(frame, StackArguments.FIRST + Integer.numberOfTrailingZeros(rest));
            }
            if (trace.verbose) {
                trace.write(
                        prefix(depth) + "parent state " + members(depth) + ": " + trace.frame(checkpoint.state, depth));
            }
        }
        return true;
    }

    private void markOrDrop(Frame frame, int place) {
        if (mark(frame, place)) {
            markedAny = true;
        } else {
            slice.remove(Places.pack(frame.depth, place));
        }
    }

    private boolean isAllocated(Frame frame, int slot) {
        if (slot >= frame.slots() && recordsSlots) {
            throw VerifierBug.PRECISION_BEYOND_STACK.refusal(slot, frame.slots());
        }
        return slot < frame.slots();
    }

    @Override
    void lost(Path path, Trail trail) {
        markAllScalarsPrecise(path);
    }

    @Override
    Refusal leftAtEntry(State entry) {
        return VerifierBug.PRECISION_AT_ENTRY.refusal(
                entry.frame(0).subprogram, slice.registers(slice.depth()), slice.slots(slice.depth()));
    }

    @Override
    String heading(Trail trail) {
        return prefix(slice.depth()) + "last_idx " + trail.index() + " first_idx " + trail.stretch().first
                + " subseq_idx " + trail.following() + " \n";
    }

    @Override
    String shown() {
        return prefix(slice.depth()) + members(slice.depth());
    }

    private static String prefix(int depth) {
        return "mark_precise: frame" + depth + ": ";
    }

    private String members(int depth) {
        return "regs=" + names(depth, Frame.FIRST_SLOT) + " stack=" + Trace.slotList(slice.slots(depth));
    }

    /** Lists the slice's places in one frame, up to but not including {@code end}. */
    private String names(int depth, int end) {
        StringJoiner names = new StringJoiner(",");
        for (int place = slice.nextPlace(depth, 0);
                place != Places.NONE && place < end;
                place = slice.nextPlace(depth, place + 1)) {
            names.add(Frame.nameOf(place));
        }
        return names.toString();
    }
}
