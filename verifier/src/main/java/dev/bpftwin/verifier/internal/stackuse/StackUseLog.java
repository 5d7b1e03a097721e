package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The lines that the analysis writes at level 2. Predicts {@code arg_track_log}, {@code print_subprog_arg_access} and
 * {@code print_instances}.
 */
final class StackUseLog {
    /** The kernel formats a name, or one frame's slots, in a buffer for this many characters. */
    private static final int MAX_PIECE = 319;

    private static final int SHORTEST_RANGE = 3;

    private final Listing listing;
    private final LogBuffer log;
    private final boolean on;

    StackUseLog(Listing listing, LogBuffer log) {
        this.listing = listing;
        this.log = log;
        on = (log.level() & LogRequest.VERBOSE) != 0;
    }

    void starting(Subprogram subprogram, int depth) {
        if (on) {
            log.write("subprog#" + subprogram.index + ": analyzing (depth " + depth + ")...\n");
        }
    }

    void stepped(int index, Addresses before, Addresses after) {
        if (!on || before == after) {
            return;
        }
        StringBuilder line = new StringBuilder(listing.numbered(index));
        for (int place = 0; place < after.end(); place++) {
            if (!before.get(place).equals(after.get(place))) {
                line.append('\t').append(Addresses.nameOf(place)).append(": ");
                line.append(before.get(place)).append(" -> ").append(after.get(place));
            }
        }
        log.writeLong(line.append('\n'));
    }

    void joined(int from, int to, Addresses known, Addresses incoming, Addresses joined) {
        for (int place = 0; on && known != joined && place < joined.end(); place++) {
            if (!known.get(place).equals(joined.get(place))) {
                log.write("arg JOIN insn " + from + " -> " + to + " " + Addresses.nameOf(place) + ": "
                        + known.get(place) + " + " + incoming.get(place) + " => " + joined.get(place) + "\n");
            }
        }
    }

    /** Lists a function, with the addresses at hand wherever one might be used. */
    void settled(Subprogram subprogram, AddressFlow flow) {
        if (!on) {
            return;
        }
        log.write(nameOf(subprogram) + ":\n");
        for (int index = subprogram.start; index < subprogram.end; index = next(index)) {
            Instruction insn = listing.at(index);
            boolean uses =
                    insn.instructionClass() == Opcodes.LDX || insn.instructionClass() == Opcodes.STX || insn.isCall();
            Addresses before = uses ? flow.before(index) : Addresses.NONE;
            StringBuilder held = new StringBuilder();
            for (int place = 0; place < before.end(); place++) {
                if (place != Instructions.FRAME_POINTER && before.get(place).exists()) {
                    held.append(' ').append(Addresses.nameOf(place)).append('=').append(before.get(place));
                }
            }
            log.writeLong(listing.numbered(index) + (held.isEmpty() ? "" : " //") + held + "\n");
        }
    }

    void summarise(Collection<Invocation> invocations) {
        if (on) {
            invocations.stream()
                    .sorted(Comparator.<Invocation>comparingInt(one -> one.callSite)
                            .thenComparingInt(one -> one.depth))
                    .forEach(this::summarise);
        }
    }

    private void summarise(Invocation invocation) {
        Subprogram subprogram = invocation.subprogram;
        log.write("stack use/def " + nameOf(subprogram) + " (d" + invocation.depth + ",cs" + invocation.callSite
                + "):\n");
        for (int index = subprogram.start; index < subprogram.end; index = next(index)) {
            int at = index;
            String effects = effect(" use:", invocation.depth, frame -> invocation.reads(frame, at))
                    + effect(" def:", invocation.depth, frame -> invocation.writes(frame, at));
            String line = listing.numbered(index);
            log.writeLong((effects.isEmpty() ? line : Listing.withRemark(line, effects)) + "\n");
        }
    }

    private static String effect(String label, int depth, IntFunction<Halves> ofFrame) {
        List<String> pieces = new ArrayList<>();
        for (int frame = depth; frame >= 0; frame--) {
            String slots = slots(frame, ofFrame.apply(frame));
            if (!slots.isEmpty()) {
                pieces.add(pieces.isEmpty() ? " " + cut(slots.substring(1)) : cut(slots));
            }
        }
        return pieces.isEmpty() ? "" : label + String.join("", pieces);
    }

    /** Such as " fp0-4h fp0-16 fp0-32..-48". */
    private static String slots(int frame, Halves halves) {
        StringBuilder text = new StringBuilder();
        long rest = halves.upper() | halves.lower();
        while (rest != 0) {
            int slot = Long.numberOfTrailingZeros(rest);
            int wholeInARow = Long.numberOfTrailingZeros(~(halves.whole() >>> slot));
            int last = wholeInARow >= SHORTEST_RANGE ? slot + wholeInARow - 1 : slot;
            boolean upperAlone = ((halves.lower() >>> slot) & 1) == 0;
            text.append(" fp").append(frame).append(Slot.offsetOf(slot) + (upperAlone ? Halves.BYTES : 0));
            text.append(wholeInARow == 0 ? "h" : last > slot ? ".." + Slot.offsetOf(last) : "");
            rest &= -2L << last;
        }
        return text.toString();
    }

    private int next(int index) {
        return Instructions.next(listing.at(index), index);
    }

    private static String nameOf(Subprogram subprogram) {
        return cut("subprog#" + subprogram.index + (subprogram.name.isEmpty() ? "" : " ") + subprogram.name);
    }

    private static String cut(String piece) {
        return piece.substring(0, Math.min(piece.length(), MAX_PIECE));
    }
}
