package dev.bpftwin.kernel;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Why the model rejected a request.
 *
 * @param message the kernel's words, without the last line break; empty where the kernel says nothing
 * @param site the instruction at fault
 * @param register the register at fault
 * @param value that register's value, as the log would print it
 * @param origin the instructions that made that value, latest first
 * @param costs for a program that is too complex, how often each instruction was processed
 */
public record Rejection(
        RejectionKind kind,
        String message,
        Optional<Site> site,
        OptionalInt register,
        Optional<String> value,
        List<Site> origin,
        List<Cost> costs) {
    public Rejection {
        origin = List.copyOf(origin);
        costs = List.copyOf(costs);
    }

    /** Creates a rejection that is about no one instruction. */
    public static Rejection of(RejectionKind kind, String message) {
        return new Rejection(
                kind, message, Optional.empty(), OptionalInt.empty(), Optional.empty(), List.of(), List.of());
    }

    /**
     * An instruction of the program.
     *
     * @param text the instruction as the log prints it
     */
    public record Site(int index, String text, Optional<SourceLine> source) {}

    /**
     * An instruction's share of the budget.
     *
     * @param loopsBackTo the target, if the instruction jumps backwards
     */
    public record Cost(Site site, int visits, OptionalInt loopsBackTo) {}
}
