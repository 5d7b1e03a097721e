package dev.bpftwin.loader;

import dev.bpftwin.kernel.Verdict;

/** A program or map that did not get into the kernel. */
public final class LoadException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Verdict verdict;
    private final Stage stage;
    private final int errno;
    private final String log;

    LoadException(String message, Verdict verdict, Stage stage, int errno, String log) {
        super(message);
        this.verdict = verdict;
        this.stage = stage;
        this.errno = errno;
        this.log = log;
    }

    /** Returns {@link Verdict#REJECTED}, or {@link Verdict#UNDECIDED} if there was no answer. */
    public Verdict verdict() {
        return verdict;
    }

    /** Returns where the load stopped. */
    public Stage stage() {
        return stage;
    }

    /** Returns the positive error number, or 0 if there was no answer. */
    public int errno() {
        return errno;
    }

    /** Returns the verifier's log; it is empty at any other stage. */
    public String log() {
        return log;
    }
}
