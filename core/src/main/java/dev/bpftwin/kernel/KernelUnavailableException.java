package dev.bpftwin.kernel;

import org.jspecify.annotations.Nullable;

/** A kernel that cannot be reached, may not be used, or stopped answering. The message says what would help. */
public final class KernelUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean timedOut;

    /** Creates an exception for a kernel that is absent or lost. */
    public KernelUnavailableException(String message, @Nullable Throwable cause) {
        this(message, cause, false);
    }

    private KernelUnavailableException(String message, @Nullable Throwable cause, boolean timedOut) {
        super(message, cause);
        this.timedOut = timedOut;
    }

    /** Creates an exception for a command that passed its deadline. */
    public static KernelUnavailableException timeout(String message) {
        return new KernelUnavailableException(message, null, true);
    }

    /** Tells whether a command passed its deadline. */
    public boolean timedOut() {
        return timedOut;
    }
}
