package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.verifier.internal.code.Analyses;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which parts of the stack may yet be read, at any point of the walk. Predicts {@code bpf_compute_subprog_arg_access}
 * and {@code bpf_stack_slot_alive}.
 */
public final class StackUse {
    private final Code code;
    private final Invocations invocations;

    public StackUse(Code code, Analyses analyses, LogBuffer buffer) {
        this.code = code;
        StackUseLog log = new StackUseLog(code.listing(), buffer);
        invocations = new Invocations(code, analyses.graph(), analyses.constants(), log);
        List<Subprogram> calleesFirst = analyses.callOrder().calleesFirst();
        for (int position = calleesFirst.size() - 1; position >= 0; position--) {
            invocations.addRoot(calleesFirst.get(position));
        }
        log.summarise(invocations.all());
    }

    /** Returns what is live of each frame of a state that is about to run an instruction. */
    public Halves[] liveIn(State state, int index) {
        Halves[] live = new Halves[state.depth() + 1];
        for (int reader = 0; reader <= state.depth(); reader++) {
            live[reader] = Halves.NONE;
            Invocation invocation = invocationOf(state.frame(reader));
            boolean running = reader == state.depth();
            int next = running ? index : resumption(state.frame(reader + 1).callSite);
            for (int owner = 0; owner <= reader; owner++) {
                // An analysis counts depths from the last call that passed no address, and sees no frame before that.
                int frame = invocation == null ? -1 : invocation.depth - (reader - owner);
                if (invocation != null && frame >= 0) {
                    live[owner] = live[owner].union(invocation.liveBefore(frame, next));
                } else if (invocation == null || !running) {
                    live[owner] = Halves.ALL;
                }
            }
        }
        return live;
    }

    /** A helper may call back again, so its caller goes on at the call itself. */
    private int resumption(int callSite) {
        return code.flow().callsCallback(callSite) ? callSite : callSite + 1;
    }

    /** Returns the deepest analysis of a frame's call that the frame's own depth allows. */
    private @Nullable Invocation invocationOf(Frame frame) {
        for (int depth = frame.depth; depth > 0; depth--) {
            Invocation invocation = invocations.find(frame.callSite, depth);
            if (invocation != null) {
                return invocation;
            }
        }
        return invocations.find(code.subprograms().get(frame.subprogram).start, 0);
    }
}
