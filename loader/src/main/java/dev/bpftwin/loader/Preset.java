package dev.bpftwin.loader;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.preset.Assignment;

/** A value for a global variable or a part of one, set before the load. See {@link ObjectSpec#withPresets}. */
public final class Preset {
    private final Assignment assignment;

    private Preset(Assignment assignment) {
        this.assignment = assignment;
    }

    /**
     * Reads an assignment such as {@code limit = 10}, {@code mode = STRICT} or {@code rules[2].ports[TCP] = 0x16}.
     *
     * @throws BadInputException if the text is not one
     */
    public static Preset parse(String text) {
        return new Preset(Assignment.parse(text));
    }

    /** Returns the name of the global variable. */
    public String variable() {
        return assignment.variable();
    }

    Assignment assignment() {
        return assignment;
    }

    @Override
    public String toString() {
        return assignment.toString();
    }
}
