package dev.bpftwin.host;

import dev.bpftwin.kernel.BpfException;
import org.jspecify.annotations.Nullable;

/** The verifier rejects a program, or the object defines something that the kernel finds invalid. */
public final class BadProgramException extends BpfException {
    private static final long serialVersionUID = 1L;

    private final String log;

    /** Creates an exception with exactly this message. */
    public BadProgramException(String message, int errno, String log, @Nullable Throwable cause) {
        super(message, errno, cause);
        this.log = log;
    }

    /** Returns the verifier's log, at the level that the load asked for; it is empty if no verifier ran. */
    public String log() {
        return log;
    }
}
