package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.SourceEcho;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Follows each instruction with the registers and slots that it scratched. Predicts {@code print_insn_state} and
 * {@code mark_reg_scratched}.
 */
final class ScratchedTrace extends Trace {
    private static final int STATE_COLUMN = 40;
    private static final int TAB = 8;

    private final StringBuilder line = new StringBuilder();
    private final boolean showsDecidedJumps;
    private long endOfInstruction;
    private int instructionLength;

    ScratchedTrace(LogBuffer log, Listing listing, SourceEcho echo, Notation notation, boolean showsDecidedJumps) {
        super(log, listing, echo, notation, LogRequest.VERBOSE);
        this.showsDecidedJumps = showsDecidedJumps;
    }

    @Override
    public boolean instruction(State state, int index, @Nullable String arrival) {
        if (verbose && arrival != null) {
            write(arrival + ":" + frame(state, state.depth()));
        }
        if (scratchedRegisters != 0 || scratchedSlots != 0) {
            showScratched(state, index);
        }
        write(sourceOf(index));
        long start = position();
        writeInstruction(index);
        endOfInstruction = position();
        instructionLength = (int) (endOfInstruction - start);
        // Below level 2 the kernel does not lower its flag, and so goes on saying where a path came from.
        return arrival != null && !verbose;
    }

    @Override
    public void jumped(State state, int index, boolean forked) {
        if (forked || showsDecidedJumps) {
            showScratched(state, index);
        }
    }

    @Override
    public String frame(State state, int depth) {
        if (!showsDecidedJumps) {
            // The same change stopped a whole frame, even a checkpoint's, from counting as news of the running state.
            forgetScratches();
        }
        return super.frame(state, depth);
    }

    @Override
    public void checkingBounds(State state) {}

    @Override
    public void marked(String what, State checkpoint, int depth) {
        write(what + ":" + frame(checkpoint, depth));
    }

    /** Shows what was scratched: beside the last instruction if nothing has followed it, and else on a line of its own. */
    private void showScratched(State state, int index) {
        line.setLength(0);
        if (endOfInstruction != 0 && endOfInstruction == position()) {
            log().truncate(endOfInstruction - 1);
            int column = (Math.max(instructionLength + TAB / 2, STATE_COLUMN) + TAB - 1) / TAB * TAB;
            line.append(" ".repeat(column - instructionLength - 1)).append(';');
        } else {
            line.append(index).append(':');
        }
        notation.appendFrame(line, state, state.depth(), scratchedRegisters, scratchedSlots);
        write(line);
        forgetScratches();
    }

    private void forgetScratches() {
        scratchedRegisters = 0;
        scratchedSlots = 0;
    }
}
