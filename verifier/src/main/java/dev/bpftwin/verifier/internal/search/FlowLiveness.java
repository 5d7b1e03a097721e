package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.type.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Liveness by data flow. That of registers is known beforehand. That of stack slots depends on where pointers point, so
 * reads and writes are collected on the way, for each chain of calls, and solved again whenever a path or a call ends.
 * Predicts {@code bpf_update_live_stack} and {@code bpf_stack_slot_alive}.
 */
final class FlowLiveness implements Liveness {
    private final Code code;
    private final FlowGraph graph;
    private final LiveRegisters registers;
    private final Trace trace;
    private final Map<List<Integer>, LiveStack> flows = new HashMap<>();
    private final long[] writtenSlots = new long[Limits.MAX_FRAMES];
    private @Nullable LiveStack running;
    private int index;

    FlowLiveness(Code code, FlowGraph graph, LiveRegisters registers, Trace trace) {
        this.code = code;
        this.graph = graph;
        this.registers = registers;
        this.trace = trace;
    }

    private LiveStack flowOf(State state, int depth) {
        Frame frame = state.frame(depth);
        if (frame.notes() instanceof LiveStack flow) {
            return flow;
        }
        Subprogram subprogram = code.subprograms().get(frame.subprogram);
        List<Integer> chain = new ArrayList<>();
        for (int callee = 1; callee <= depth; callee++) {
            chain.add(state.frame(callee).callSite);
        }
        chain.add(subprogram.start);
        LiveStack flow = flows.computeIfAbsent(chain, key -> new LiveStack(key, subprogram, graph, code.flow(), trace));
        frame.attach(flow);
        return flow;
    }

    @Override
    public void begin(State state, int instruction) {
        running = flowOf(state, state.depth());
        index = instruction;
        Arrays.fill(writtenSlots, 0, state.depth() + 1, 0);
    }

    @Override
    public void read(Frame frame, int place, boolean whole) {
        if (place >= Frame.FIRST_SLOT && running != null) {
            running.addReads(frame.depth, index, 1L << (place - Frame.FIRST_SLOT));
        }
    }

    @Override
    public void written(Frame frame, int place) {
        if (place >= Frame.FIRST_SLOT) {
            writtenSlots[frame.depth] |= 1L << (place - Frame.FIRST_SLOT);
        }
    }

    @Override
    public void end() {
        if (running != null) {
            running.addWrites(index, writtenSlots);
        }
    }

    /** What a call writes is worked out from its callee, not recorded at the call. */
    @Override
    public void calling() {
        running = null;
    }

    @Override
    public void returning(State state) {
        running = null;
        for (int depth = state.depth(); depth >= 0; depth--) {
            LiveStack flow = flowOf(state, depth);
            if (flow.solve() && depth > 0) {
                flow.summariseInto(flowOf(state, depth - 1), state.frame(depth).callSite);
            }
        }
    }

    @Override
    public void pathEnded(State state) {
        returning(state);
    }

    @Override
    public boolean isDead(int register, int instruction) {
        return (registers.before(instruction) & (1 << register)) == 0;
    }

    @Override
    public int registersToCompare(Path saved, int depth, boolean strictly) {
        return registers.before(saved.state.position(depth, saved.index));
    }

    @Override
    public boolean mayBeRead(Frame saved, int place) {
        return true;
    }

    @Override
    public void clean(Path saved) {
        State state = saved.state;
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            int liveRegisters = registersToCompare(saved, depth, false) | (1 << Instructions.FRAME_POINTER);
            long liveSlots = flowOf(state, state.depth()).liveBefore(depth, saved.index);
            for (int caller = depth; caller < state.depth(); caller++) {
                int call = state.frame(caller + 1).callSite;
                liveSlots |= flowOf(state, caller).liveBefore(depth, code.flow().callsCallback(call) ? call : call + 1);
            }
            for (int place = 0; place < frame.places(); place++) {
                long live = place < Frame.FIRST_SLOT ? liveRegisters >> place : liveSlots >> (place - Frame.FIRST_SLOT);
                if ((live & 1) == 0) {
                    frame.clear(place);
                }
            }
        }
    }
}
