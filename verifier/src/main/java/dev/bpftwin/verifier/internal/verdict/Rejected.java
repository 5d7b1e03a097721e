package dev.bpftwin.verifier.internal.verdict;

import dev.bpftwin.kernel.Rejection;

/** The last word on a request whose log is complete, where a {@link Refusal} still has its text to write. */
public final class Rejected extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int errno;
    private final transient Rejection rejection;

    public Rejected(int errno, Rejection rejection) {
        super(rejection.message(), null, false, false);
        this.errno = errno;
        this.rejection = rejection;
    }

    public int errno() {
        return errno;
    }

    public Rejection rejection() {
        return rejection;
    }
}
