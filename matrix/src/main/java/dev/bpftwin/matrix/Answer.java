package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;
import java.util.Locale;

/** A verdict, or the reason that there is none. */
public enum Answer {
    /** Rejected, by the verifier or before it. */
    FAILURE(0),
    /** Accepted. */
    SUCCESS(1),
    /** The model does not know. */
    UNDECIDED(2),
    /** The load passed its deadline. */
    TIMEOUT(3),
    /** The target could not be reached, or was lost. */
    UNAVAILABLE(4);

    private final int number;

    Answer(int number) {
        this.number = number;
    }

    /** Reads a {@link #word}. */
    public static Answer parse(String word) {
        try {
            return valueOf(word.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("'" + word + "' is not a verdict", e);
        }
    }

    /** Returns what filters and sorting take it for; the first two are veristat's. */
    public int number() {
        return number;
    }

    /** Returns the word in tables and files. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Tells whether the target decided. */
    public boolean isVerdict() {
        return this == SUCCESS || this == FAILURE;
    }
}
