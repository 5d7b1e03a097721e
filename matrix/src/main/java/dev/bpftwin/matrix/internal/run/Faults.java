package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;

/** Words an exception that nothing should have thrown, in one line that is enough for a bug report. */
final class Faults {
    private Faults() {}

    static String describe(RuntimeException fault) {
        if (fault instanceof BadInputException) {
            return String.valueOf(fault.getMessage());
        }
        StackTraceElement[] trace = fault.getStackTrace();
        return "internal error, please report it: " + fault + (trace.length == 0 ? "" : " at " + trace[0]);
    }
}
