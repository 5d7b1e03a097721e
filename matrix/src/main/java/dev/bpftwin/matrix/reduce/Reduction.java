package dev.bpftwin.matrix.reduce;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.text.internal.Table;

/** What a {@link Reduce} left of a program. Immutable. */
public final class Reduction {
    private final Assembly assembly;
    private final String header;
    private final int originalSize;
    private final int size;
    private final int attempts;
    private final boolean ranOutOfTime;

    Reduction(Assembly assembly, String header, int originalSize, int size, int attempts, boolean ranOutOfTime) {
        this.assembly = assembly;
        this.header = header;
        this.originalSize = originalSize;
        this.size = size;
        this.attempts = attempts;
        this.ranOutOfTime = ranOutOfTime;
    }

    /** Returns the reduced program, with the maps and types that it needs. */
    public Assembly assembly() {
        return assembly;
    }

    /** Returns the instruction slots before, with those of the subprograms. */
    public int originalSize() {
        return originalSize;
    }

    /** Returns the instruction slots that are left. */
    public int size() {
        return size;
    }

    /** Returns how many smaller programs were tried. */
    public int attempts() {
        return attempts;
    }

    /** Tells whether the time limit ended the search, so that reducing the result may go further. */
    public boolean ranOutOfTime() {
        return ranOutOfTime;
    }

    /** Returns how far it got, in a line. */
    public String summary() {
        return "reduced " + originalSize + " instructions to " + size + " in " + Table.count(attempts, "attempt")
                + (ranOutOfTime ? ", and stopped at --time-limit; reduce the result to go on" : "");
    }

    /** Prints an assembly file, under a comment that says what each target answers and how to see that. */
    public String render() {
        return header + assembly.text();
    }
}
