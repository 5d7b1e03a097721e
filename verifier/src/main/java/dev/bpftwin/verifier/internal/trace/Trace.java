package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.SourceEcho;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.StringJoiner;

/**
 * Writes the walk to the log: each instruction, followed by the registers and slots that it scratched. Predicts
 * {@code print_insn_state} and {@code mark_reg_scratched}.
 */
public final class Trace {
    private static final int STATE_COLUMN = 40;
    private static final int TAB = 8;

    /** Whether instructions and states are shown. */
    public final boolean steps;

    /** Whether the search's own reasoning is shown too, and finished paths stay in the log. */
    public final boolean verbose;

    private final LogBuffer log;
    private final Listing listing;
    private final SourceEcho echo;
    private final Notation notation;
    private final StringBuilder line = new StringBuilder();
    private int scratchedRegisters;
    private long scratchedSlots;
    private long endOfInstruction;
    private int instructionLength;

    public Trace(LogBuffer log, Listing listing, SourceEcho echo, Notation notation) {
        this.log = log;
        this.listing = listing;
        this.echo = echo;
        this.notation = notation;
        steps = (log.level() & (LogRequest.BASIC | LogRequest.VERBOSE)) != 0;
        verbose = (log.level() & LogRequest.VERBOSE) != 0;
    }

    public LogBuffer log() {
        return log;
    }

    public void write(CharSequence text) {
        log.writeLong(text);
    }

    /** Writes one message in the kernel's words, at any level. */
    public void say(Message message, Object... facts) {
        log.say(message, facts);
    }

    /** Writes what a refusal says, where the walk goes on in spite of it. */
    public void report(Refusal refusal) {
        log.report(refusal);
    }

    public long position() {
        return log.position();
    }

    /** Takes back what was written since, unless all paths are to be shown. */
    public void rewind(long position) {
        if (!verbose) {
            log.truncate(position);
        }
    }

    public void startFunction() {
        echo.forget();
    }

    /** Returns an instruction's source line for a message, unless the log has just shown it. */
    public String sourceOf(int index) {
        return echo.quote(index, "; ");
    }

    public void scratchRegister(int register) {
        scratchedRegisters |= 1 << register;
    }

    public void scratchSlot(int slot) {
        scratchedSlots |= 1L << slot;
    }

    public void scratchAll() {
        scratchedRegisters = -1;
        scratchedSlots = -1;
    }

    /** Returns one frame in full, as a line. */
    public String frame(State state, int depth) {
        StringBuilder out = new StringBuilder();
        notation.appendFrame(out, state, depth, -1, -1);
        return out.toString();
    }

    /** Shows an instruction that is about to be checked. */
    public void instruction(State state, int index) {
        if (scratchedRegisters != 0 || scratchedSlots != 0) {
            showScratched(state, index);
        }
        log.writeLong(sourceOf(index));
        line.setLength(0);
        line.append(index).append(": ").append(listing.text(index)).append('\n');
        long start = log.position();
        log.writeLong(line);
        endOfInstruction = log.position();
        instructionLength = (int) (endOfInstruction - start);
    }

    /** Shows what was scratched: beside the last instruction if nothing has followed it, and else on a line of its own. */
    public void showScratched(State state, int index) {
        line.setLength(0);
        if (endOfInstruction != 0 && endOfInstruction == log.position()) {
            log.truncate(endOfInstruction - 1);
            int column = (Math.max(instructionLength + TAB / 2, STATE_COLUMN) + TAB - 1) / TAB * TAB;
            line.append(" ".repeat(column - instructionLength - 1)).append(';');
        } else {
            line.append(index).append(':');
        }
        notation.appendFrame(line, state, state.depth(), scratchedRegisters, scratchedSlots);
        log.writeLong(line);
        scratchedRegisters = 0;
        scratchedSlots = 0;
    }

    /** Lists slots by their offsets, as in "-8,-24". */
    public static String slotList(long slots) {
        StringJoiner list = new StringJoiner(",");
        for (long rest = slots; rest != 0; rest &= rest - 1) {
            list.add(Integer.toString(Slot.offsetOf(Long.numberOfTrailingZeros(rest))));
        }
        return list.toString();
    }
}
