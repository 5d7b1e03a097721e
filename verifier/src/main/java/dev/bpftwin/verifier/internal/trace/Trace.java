package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.profile.Behaviour.DECIDED_JUMPS_SHOW_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SCRATCHED_STATES;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.SourceEcho;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes the walk to the log. Kernels differ in where they show the state, and how much of it. */
public abstract sealed class Trace permits ScratchedTrace, WholeStateTrace {

    /** Whether instructions and states are shown. */
    public final boolean steps;

    /** Whether the search's own reasoning is shown too, and finished paths stay in the log. */
    public final boolean verbose;

    /** Whether the tracing of precision is shown. */
    public final boolean precision;

    final Notation notation;
    int scratchedRegisters;
    long scratchedSlots;
    private final LogBuffer log;
    private final Listing listing;
    private final SourceEcho echo;

    Trace(LogBuffer log, Listing listing, SourceEcho echo, Notation notation, int precisionLevels) {
        this.log = log;
        this.listing = listing;
        this.echo = echo;
        this.notation = notation;
        steps = (log.level() & (LogRequest.BASIC | LogRequest.VERBOSE)) != 0;
        verbose = (log.level() & LogRequest.VERBOSE) != 0;
        precision = (log.level() & precisionLevels) != 0;
    }

    public static Trace of(Profile profile, LogBuffer log, Listing listing, SourceEcho echo, Notation notation) {
        return profile.has(SCRATCHED_STATES)
                ? new ScratchedTrace(log, listing, echo, notation, profile.has(DECIDED_JUMPS_SHOW_STATE))
                : new WholeStateTrace(log, listing, echo, notation);
    }

    /**
     * Shows an instruction that is about to be checked.
     *
     * @param arrival how the path got here, if the log has yet to say so
     * @return whether it still has to
     */
    public abstract boolean instruction(State state, int index, @Nullable String arrival);

    /** A conditional jump has been checked. It {@code forked} unless only one way was possible. */
    public abstract void jumped(State state, int index, boolean forked);

    /** An access to a map value or to memory is about to be held against its size. */
    public abstract void checkingBounds(State state);

    /** Shows a checkpoint's frame with what precision tracing says that it marked there. */
    public abstract void marked(String what, State checkpoint, int depth);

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

    final void writeInstruction(int index) {
        log.writeLong(index + ": " + listing.text(index) + "\n");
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
