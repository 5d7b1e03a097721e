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

    /** Returns the positive error number. */
    public int errno() {
        return errno;
    }
}
