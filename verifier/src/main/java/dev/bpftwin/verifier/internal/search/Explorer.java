package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.BARRIERS_AFTER_CALLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DATA_FLOW_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FULL_QUEUE_IS_TOO_BIG;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HISTORY_AT_SAVED_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_SPILLS_ARE_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATORS_CONVERGE_EXACTLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LIVE_REGISTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_ARE_COMPONENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ACROSS_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_COMPARISONS_RECORDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATIC_STACK_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATISTICS_COUNT_BY_FRAMES;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Analyses;
import dev.bpftwin.verifier.internal.code.AuxData;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Progress;
import dev.bpftwin.verifier.internal.machine.Search;
import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.machine.Usage;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.stackuse.StackUse;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.step.Interpreter;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Walks all paths of a function, depth first, and has each instruction checked. Predicts {@code do_check},
 * {@code push_stack}, {@code pop_stack} and {@code update_branch_counts}.
 */
public final class Explorer implements Search {

    /** The kernel's {@code BPF_COMPLEXITY_LIMIT_JMP_SEQ}. */
    private static final int MAX_WAITING = 8192;

    private static final int INTERRUPT_INTERVAL = 1024;

    private final Code code;
    private final Profile profile;
    private final Trace trace;
    private final Counters counters;
    private final AuxData aux;
    private final Liveness liveness;
    private final Loops loops;
    private final Precision precision;
    private final StateEquivalence equivalence;
    private final ExploredStates exploredStates;
    private final Speculation speculation;
    private final Deque<Path> waiting = new ArrayDeque<>();
    private final boolean bpfCapable;
    private final boolean recordsSlots;
    private final boolean countsByFunction;
    private Path path = new Path(new State(Frame.outermost(0), false), 0, -1, 0);

    /** Whether the running instruction has an entry in the path's history. */
    private boolean recorded;

    public Explorer(
            Code code, Analyses analyses, Trace trace, Counters counters, AuxData aux, Speculation speculation) {
        this.code = code;
        this.trace = trace;
        this.counters = counters;
        this.aux = aux;
        this.speculation = speculation;
        profile = code.program().profile();
        bpfCapable = profile.capable(Capability.BPF);
        recordsSlots = profile.has(INDIRECT_SPILLS_ARE_TRACED);
        FlowGraph graph = profile.has(LIVE_REGISTERS) ? analyses.graph() : null;
        liveness = liveness(analyses, graph);
        countsByFunction =
                (trace.log().level() & LogRequest.STATISTICS) != 0 && profile.has(STATISTICS_COUNT_BY_FRAMES);
        precision = profile.has(PRECISION_ACROSS_FRAMES)
                ? new ChainPrecision(code, trace, liveness)
                : new FramePrecision(code, trace, liveness);
        loops = graph != null && profile.has(LOOPS_ARE_COMPONENTS)
                ? new SccLoops(profile, graph, liveness, precision, counters, trace)
                : new EntryLoops(profile, counters);
        equivalence = new StateEquivalence(profile, liveness, speculation);
        exploredStates = new ExploredStates(code, trace, counters, liveness, loops, precision, equivalence);
    }

    private Liveness liveness(Analyses analyses, @Nullable FlowGraph graph) {
        if (graph == null) {
            return new ChainLiveness(counters, null);
        }
        code.listing().lookUps().everywhere();
        StackUse stack = profile.has(STATIC_STACK_LIVENESS) ? new StackUse(code, analyses, trace.log()) : null;
        LiveRegisters registers = new LiveRegisters(code.program(), code.listing(), code.subprograms(), graph);
        if (trace.verbose) {
            registers.log(code, graph, trace.log());
        }
        // The search for fast calls comes last.
        code.listing().lookUps().everywhere();
        if (stack != null) {
            return new StaticLiveness(profile, registers, stack);
        }
        return profile.has(DATA_FLOW_LIVENESS)
                ? new FlowLiveness(code, graph, registers, trace)
                : new ChainLiveness(counters, registers);
    }

    @Override
    public Usage usage() {
        return liveness;
    }

    /** Checks every path from the start of a function. */
    public void explore(Subprogram subprogram, State entry, Interpreter interpreter) {
        path = profile.has(PRECISION_ONLY_IN_CHECKPOINTS)
                ? new Path(entry, subprogram.start, -1, subprogram.start)
                : new Path(entry, 0, 0, subprogram.start);
        boolean arrived = false;
        while (true) {
            Progress progress = advance(interpreter, arrived);
            arrived = progress != Progress.CONTINUES;
            if (progress == Progress.ENDS && !takeNextPath()) {
                break;
            }
        }
        trace.rewind(0);
        exploredStates.clear();
        if (loops instanceof SccLoops components) {
            components.forget();
        }
    }

    /** Checks one instruction; {@code arrived} says that the log has not shown the way to it. */
    private Progress advance(Interpreter interpreter, boolean arrived) {
        int index = path.index;
        aux.visits[index]++;
        if (countsByFunction) {
            countInFunctions(path.state);
        }
        if (++counters.instructions > Counters.INSTRUCTION_LIMIT) {
            throw FlowFault.TOO_MANY_INSTRUCTIONS.refusal(counters.instructions);
        }
        if (counters.instructions > counters.budget) {
            throw new Undecided("over budget");
        }
        if (counters.instructions % INTERRUPT_INTERVAL == 0
                && Thread.currentThread().isInterrupted()) {
            throw new Undecided("interrupted");
        }
        ExploredStates.Result result =
                code.flow().isPrunePoint(index) ? exploredStates.visit(path) : ExploredStates.Result.PASSED;
        if (result == ExploredStates.Result.PRUNED) {
            if (trace.steps) {
                trace.write((arrived ? arrival() : Integer.toString(index)) + ": safe\n");
            }
            return Progress.ENDS;
        }
        recorded = code.flow().isJumpPoint(index)
                && (result != ExploredStates.Result.SAVED || profile.has(HISTORY_AT_SAVED_STATE));
        if (recorded) {
            path.pushHistory();
        }
        boolean unsaid = trace.steps && trace.instruction(path.state, index, arrived ? arrival() : null);
        Progress progress = path.state.speculative() ? speculate(interpreter, index) : execute(interpreter, index);
        if (progress != Progress.ENDS) {
            path.previous = index;
            path.index = interpreter.next();
        }
        return progress == Progress.CONTINUES && unsaid ? Progress.RETURNS : progress;
    }

    /** Tells whether each instruction is counted for the functions that have a frame. */
    public boolean countsByFunction() {
        return countsByFunction;
    }

    private void countInFunctions(State state) {
        code.subprograms().get(state.top().subprogram).processed++;
        for (int depth = 0; depth <= state.depth(); depth++) {
            code.subprograms().get(state.frame(depth).subprogram).processedWithCallees++;
        }
    }

    private String arrival() {
        return "\nfrom " + path.previous + " to " + path.index
                + (path.state.speculative() ? " (speculative execution)" : "");
    }

    private Progress execute(Interpreter interpreter, int index) {
        Instruction insn = code.listing().at(index);
        if (!path.state.speculative() && !aux.seen.get(index)) {
            aux.seen.set(index, Instructions.next(insn, index));
        }
        counters.jumps += Instructions.isJumpClass(insn) ? 1 : 0;
        liveness.begin(path.state, index);
        Progress progress = interpreter.run(path.state, index);
        liveness.end();
        return progress;
    }

    private Progress speculate(Interpreter interpreter, int index) {
        if (speculation.hasBarrierBefore(index)) {
            return Progress.ENDS;
        }
        try {
            Progress progress = execute(interpreter, index);
            if (!speculation.hasBarrierAfter(index)) {
                return progress;
            }
            if (code.listing().at(index).isCall() && !profile.has(BARRIERS_AFTER_CALLS)) {
                throw VerifierBug.BARRIER_AFTER_JUMP.refusal();
            }
            return Progress.ENDS;
        } catch (Refusal refusal) {
            if (!speculation.fenceOff(index, refusal)) {
                throw refusal;
            }
            trace.report(refusal);
            liveness.end();
            return Progress.ENDS;
        }
    }

    private boolean takeNextPath() {
        trace.scratchAll();
        for (Path finished = path; finished != null && --finished.branches == 0; finished = finished.parent) {
            loops.finished(finished);
        }
        liveness.pathEnded(path.state);
        if (waiting.isEmpty()) {
            return false;
        }
        Path ended = path;
        path = waiting.pop();
        loops.resumed(path, ended);
        trace.rewind(path.logPosition);
        return true;
    }

    @Override
    public State fork(int index, int errnoWhenFull) {
        Path branch = path.copy();
        enqueue(branch, index, errnoWhenFull, FlowFault.TOO_MANY_WAITING_BRANCHES);
        if (branch.parent != null) {
            branch.parent.branches++;
        }
        return branch.state;
    }

    @Override
    public void startLater(State state, int index) {
        enqueue(new Path(state, 0, 0, 0), index, Errno.EFAULT, FlowFault.TOO_MANY_WAITING_CALLBACKS);
    }

    private void enqueue(Path branch, int index, int errnoWhenFull, Fault whenFull) {
        branch.previous = path.index;
        branch.index = index;
        branch.logPosition = trace.position();
        waiting.push(branch);
        if (waiting.size() > MAX_WAITING) {
            throw whenFull.refusal(waiting.size())
                    .withErrno(profile.has(FULL_QUEUE_IS_TOO_BIG) ? Errno.E2BIG : errnoWhenFull);
        }
    }

    @Override
    public void markPrecise(int depth, int place) {
        if (bpfCapable) {
            precision.markChainPrecision(path, depth, place);
        }
    }

    @Override
    public void markSlotsPrecise(int depth, long slots) {
        if (bpfCapable) {
            precision.markSlots(path, depth, slots);
        }
    }

    @Override
    public void widen(State state, int index, boolean justSaved) {
        State earlier = exploredStates.lastRound(state, index, justSaved ? path.depth - 1 : path.depth);
        if (earlier != null && profile.has(ITERATORS_CONVERGE_EXACTLY)) {
            equivalence.widen(earlier, state, Scalar.of(Bounds.UNKNOWN, !bpfCapable));
        }
    }

    private HistoryEntry historyEntry() {
        if (!recorded) {
            path.pushHistory();
            recorded = true;
        }
        return Objects.requireNonNull(path.history);
    }

    @Override
    public void noteStackAccess(int depth, int slot) {
        if (recordsSlots) {
            path.history = historyEntry().withStackPlace(Places.ofSlot(depth, slot));
        }
    }

    @Override
    public void noteStackArgument(int depth, int place) {
        path.history = historyEntry().withStackPlace(Places.pack(depth, place));
    }

    @Override
    public void noteStackOperands(int registers) {
        if (profile.has(STACK_COMPARISONS_RECORDED)) {
            path.history = historyEntry().withStackOperands(registers);
        }
    }

    @Override
    public void noteLinked(List<Integer> places) {
        path.history = historyEntry().withLinked(places);
    }

    /** The instruction that the walk is at. */
    public int index() {
        return path.index;
    }

    /** Returns the instructions that made the value of a register of the running frame, latest first. */
    public List<Integer> originOf(int register) {
        return Origin.of(code, path, register);
    }
}
