package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.SourceEcho;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Shows the whole frame, on lines of its own: at level 2 before every instruction, and at level 1 where a path starts,
 * forks or has its bounds checked. Predicts the calls of {@code print_verifier_state} in kernels that track no scratches.
 */
final class WholeStateTrace extends Trace {
    WholeStateTrace(LogBuffer log, Listing listing, SourceEcho echo, Notation notation) {
        super(log, listing, echo, notation, LogRequest.BASIC | LogRequest.VERBOSE);
    }

    @Override
    public boolean instruction(State state, int index, @Nullable String arrival) {
        if (verbose || arrival != null) {
            write((verbose ? Integer.toString(index) : arrival) + ":" + frame(state, state.depth()));
        }
        write(sourceOf(index));
        writeInstruction(index);
        return false;
    }

    @Override
    public void jumped(State state, int index, boolean forked) {
        if (forked) {
            write(frame(state, state.depth()));
        }
    }

    @Override
    public void checkingBounds(State state) {
        write(frame(state, state.depth()));
    }

    @Override
    public void marked(String what, State checkpoint, int depth) {
        write(frame(checkpoint, depth) + what + "\n");
    }
}
