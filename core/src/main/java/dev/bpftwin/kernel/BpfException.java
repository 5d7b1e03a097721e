package dev.bpftwin.kernel;

/** A command that the kernel refused. */
public class BpfException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int errno;

    /** Creates an exception whose message is {@code action}, then the errno in words. */
    public BpfException(String action, int errno) {
        super(action + ": " + Errno.describe(errno));
        this.errno = errno;
    }

    /** Returns the positive error number. */
    public int errno() {
        return errno;
    }
}
