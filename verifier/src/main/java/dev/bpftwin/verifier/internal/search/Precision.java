package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_ARE_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_RECORDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ACROSS_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_FOLLOWS_LOOPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PROPAGATION_OF_WHAT_IS_READ;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import org.jspecify.annotations.Nullable;

/**
 * Marks, in the checkpoints behind a path, the numbers that a verdict turned out to hang on. An unmarked number matches
 * any other when states are compared. Predicts {@code mark_chain_precision}, {@code propagate_precision} and
 * {@code mark_all_scalars_precise}.
 *
 * <p>This is a backward slice: a {@link Slice} is carried along the path's {@link Trail}, through the {@link Dataflow} of
 * each instruction, until it is empty. Kernels differ in which slots and calls they see through, and in what they log.
 */
abstract class Precision {
    final Code code;
    final Profile profile;
    final Trace trace;
    final Slice slice = new Slice();

    private final Liveness liveness;

    /** With no record of which copies a comparison narrowed, all that are linked at the end of a stretch matter together. */
    private final boolean spreadsByLinks;

    private final @Nullable Dataflow[] dataflows;

    /** {@link Dataflow#bystanders} of each instruction that has been passed, and of any other 0. */
    private final int[] bystanders;

    Precision(Code code, Trace trace, Liveness liveness) {
        this.code = code;
        this.trace = trace;
        this.liveness = liveness;
        profile = code.program().profile();
        spreadsByLinks = profile.has(LINKS_ARE_COMPARED) && !profile.has(LINKS_RECORDED);
        dataflows = new Dataflow[code.listing().size()];
        bystanders = new int[dataflows.length];
    }

    /** The number in a place of the running state matters. */
    abstract void markChainPrecision(Path path, int depth, int place);

    /** What mattered after {@code saved} matters to a path that it prunes. Returns whether that marked anything new. */
    abstract boolean propagate(State saved, Path path);

    /** Takes the slice back through the instruction that the trail is at. Returns false if it is lost there. */
    abstract boolean pass(Dataflow dataflow, Trail trail);

    /** Marks the slice in a checkpoint, and leaves in it what is to be followed further. Returns false if it is lost there. */
    abstract boolean markIn(Path checkpoint);

    /** The slice cannot be followed further along the trail of {@code path}. */
    abstract void lost(Path path, Trail trail);

    /** The level-2 line that opens each stretch of a trail. */
    abstract String heading(Trail trail);

    /** The slice, as a level-2 line shows it before an instruction. */
    abstract String shown();

    /** How the kernel reports a slice that is left at the start of a function. */
    abstract Refusal leftAtEntry(State entry);

    /** The numbers in several slots of one frame matter, and are followed together. */
    final void markSlots(Path path, int depth, long slots) {
        slice.reset(path.state.depth());
        for (long rest = slots; rest != 0; rest &= rest - 1) {
            slice.add(Places.ofSlot(depth, Long.numberOfTrailingZeros(rest)));
        }
        follow(path);
    }

    /** Follows the slice back from where a path is, and marks it in each checkpoint on the way. */
    final void follow(Path path) {
        Trail trail = new Trail(path, profile.has(PRECISION_FOLLOWS_LOOPS));
        open(trail);
        while (!slice.isEmpty()) {
            if (!trace.precision) {
                skipUnrelated(trail);
            }
            Trail.Stop stop = trail.back();
            if (stop == Trail.Stop.CHECKPOINT && markIn(trail.stretch())) {
                open(trail);
            } else if (stop == Trail.Stop.ENTRY) {
                checkEntry(trail.stretch().state);
                return;
            } else if (stop != Trail.Stop.INSTRUCTION || !passInstruction(trail)) {
                lost(path, trail);
                return;
            }
        }
    }

    /** Most instructions have nothing to do with the slice, and only a log that shows the tracing needs to stop at them. */
    private void skipUnrelated(Trail trail) {
        int wanted = slice.registers(slice.depth()) | (slice.slots(slice.depth()) == 0 ? 0 : Dataflow.SLOTS);
        int index = trail.index();
        if (index <= 0 || !isUnrelated(index - 1, wanted)) {
            return;
        }
        int start = trail.startOfStraightRun();
        while (index > start && isUnrelated(index - 1, wanted)) {
            index--;
        }
        trail.skipTo(index);
    }

    private boolean isUnrelated(int index, int wanted) {
        return (wanted & ~bystanders[index]) == 0 && bystanders[index] != 0;
    }

    private void open(Trail trail) {
        if (trace.precision && !slice.isEmpty()) {
            trace.write(heading(trail));
        }
        if (spreadsByLinks) {
            slice.addCopies(trail.stretch().state);
        }
    }

    private boolean passInstruction(Trail trail) {
        int index = trail.index();
        if (index < 0) {
            throw VerifierBug.PRECISION_BEFORE_START.refusal(index);
        }
        Dataflow dataflow = dataflows[index];
        if (dataflow == null) {
            dataflow = Dataflow.of(code.listing().at(index), profile);
            dataflows[index] = dataflow;
            bystanders[index] = dataflow.bystanders();
        }
        if (trace.precision && !Instructions.isUpperHalf(code.listing().at(index))) {
            trace.write(shown() + " before " + index + ": " + code.listing().text(index) + "\n");
        }

        return !slice.hasAnyRegister(dataflow.opaque()) && pass(dataflow, trail);
    }

    /** Only the arguments of a global function can still matter at its first instruction, and they are marked by now. */
    private void checkEntry(State entry) {
        if (entry.depth() != 0
                || entry.top().subprogram == 0
                || slice.slots(slice.depth()) != 0
                || slice.hasAnyRegister(~Instructions.ARGUMENTS)) {
            throw leftAtEntry(entry);
        }
    }

    /** Returns the slot that a load or store names by the frame pointer, or {@link Places#NONE}. */
    final int namedSlot(Instruction insn) {
        int base = insn.instructionClass() == Opcodes.LDX ? insn.src() : insn.dst();
        return base == Instructions.FRAME_POINTER && insn.offset() < 0
                ? Places.ofSlot(slice.depth(), Slot.indexOf(insn.offset()))
                : Places.NONE;
    }

    /** Tells whether an instruction calls a weak kfunc that the loader did not find, of which nothing is known. */
    static boolean callsMissingKfunc(Instruction insn) {
        return Instructions.callsKfunc(insn) && insn.imm() == 0;
    }

    /** Where a number cannot be followed further, all numbers behind a path are marked. */
    final void markAllScalarsPrecise(Path path) {
        boolean logs = trace.verbose && profile.has(PRECISION_ACROSS_FRAMES);
        if (logs) {
            trace.write("mark_precise: frame" + path.state.depth() + ": falling back to forcing all scalars precise\n");
        }
        for (Path saved = profile.has(PRECISION_ONLY_IN_CHECKPOINTS) ? path.parent : path;
                saved != null;
                saved = saved.parent) {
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
        return saved.valueAt(place) instanceof Scalar scalar
                && scalar.precise()
                && (liveness.mayBeRead(saved, place) || !profile.has(PROPAGATION_OF_WHAT_IS_READ));
    }
}
