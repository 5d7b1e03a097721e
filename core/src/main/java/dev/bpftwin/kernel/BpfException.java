package dev.bpftwin.kernel;

import org.jspecify.annotations.Nullable;

/** A command that the kernel refused. */
public class BpfException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int errno;

    /** Creates an exception whose message is {@code action}, then the errno in words. */
    public BpfException(String action, int errno) {
        super(action + ": " + Errno.describe(errno));
        this.errno = errno;
    }

    /** Creates an exception with exactly this message. */
    protected BpfException(String message, int errno, @Nullable Throwable cause) {
        super(message, cause);
        this.errno = errno;
    }

    /** Creates a model's answer to a command that the kernel may or may not refuse. */
    public static BpfException undecided(String reason) {
        return new BpfException(reason, 0, null);
    }

    /** Returns the positive error number, or 0 if a model is {@linkplain #undecided undecided}. */
    public int errno() {
        return errno;
    }
}
