package dev.bpftwin.suite.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One function being written, with a rough idea of which registers hold numbers. */
final class Draft {
    /** Holds the context throughout. */
    static final String CONTEXT = "r9";

    /** The stack down to here is for spills; calls and loops use what lies below. */
    static final int SPILL_BYTES = 48;

    private static final int CALLEE_SAVED = 0b1_1100_0000;

    final Dice dice;
    final Dialect dialect;
    private final StringBuilder text = new StringBuilder();
    private int numbers;
    private int labels;
    private int scratch = SPILL_BYTES;

    /** What a program may use. */
    record Dialect(String section, boolean recent, boolean privileged) {
        boolean hasPacket() {
            return section.equals("tc") || section.equals("xdp");
        }

        boolean hasSocketBuffer() {
            return section.equals("tc") || section.equals("socket");
        }
    }

    Draft(Dice dice, Dialect dialect) {
        this.dice = dice;
        this.dialect = dialect;
    }

    @SuppressWarnings("AnnotateFormatMethod") // Callers pick among formats at run time.
    void emit(String format, Object... arguments) {
        text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }

    String label() {
        return "l" + labels++;
    }

    /** Returns the offset of 8-byte aligned stack of the caller's own, as long as there is room. */
    int reserve(int bytes) {
        scratch = scratch + bytes > 200 ? SPILL_BYTES + bytes : scratch + bytes;
        return -scratch;
    }

    void addressOf(int register, int offset) {
        emit("r%d = r10\nr%d += %d", register, register, offset);
        forget(register);
    }

    /** Returns a register that holds a number, and now and then one that may not. */
    int number() {
        if (dice.below(300) == 0) {
            return dice.below(11);
        }
        List<Integer> held = new ArrayList<>();
        for (int register = 0; register < 9; register++) {
            if ((numbers & (1 << register)) != 0) {
                held.add(register);
            }
        }
        return dice.oneOf(held);
    }

    /** Returns a register that holds a number across calls. */
    int lastingNumber() {
        return dice.between(6, 8);
    }

    /** Returns a register for the caller to put a number in. */
    int target() {
        int register = dice.percent(55) ? lastingNumber() : dice.below(6);
        define(register);
        return register;
    }

    void define(int register) {
        numbers |= 1 << register;
    }

    void forget(int register) {
        numbers &= ~(1 << register);
    }

    void call(String function, boolean givesNumber) {
        emit("call %s", function);
        numbers = (numbers & CALLEE_SAVED) | (givesNumber ? 1 : 0);
    }

    /** Writes code that may be skipped or repeated, after which only the lasting registers are trusted. */
    void maybe(Runnable code) {
        int before = numbers;
        code.run();
        numbers &= before;
    }

    void forgetScratchRegisters() {
        numbers &= CALLEE_SAVED;
    }

    String text() {
        return text.toString();
    }
}
