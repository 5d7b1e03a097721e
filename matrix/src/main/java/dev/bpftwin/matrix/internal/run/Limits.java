package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.LogRequest;

/** The range of an option that several questions have. */
public final class Limits {
    private Limits() {}

    /** Returns a level that a {@link LogRequest} can have. */
    public static int logLevel(int level) {
        if (level < 0 || level > 15) {
            throw new BadInputException("the log level must be 0, 1 or 2, with 4 and 8 added if you wish");
        }
        return level;
    }
}
