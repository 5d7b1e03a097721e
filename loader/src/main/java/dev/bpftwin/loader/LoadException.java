package dev.bpftwin.loader;

import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.load.Attempt;
import dev.bpftwin.loader.internal.model.Failure;

/** A program or map that did not get into the kernel. */
public final class LoadException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Verdict verdict;
    private final Stage stage;
    private final int errno;
    private final String log;
    private final boolean lacksTarget;

    LoadException(String subject, Attempt attempt) {
        super(subject + ": " + attempt.reason());
        Outcome outcome = attempt.outcome();
        verdict = attempt.verdict();
        stage = attempt.stage();
        errno = attempt.errno();
        log = outcome == null ? "" : outcome.log().text();
        lacksTarget = attempt.lacksTarget();
    }

    LoadException(String subject, Failure failure) {
        super(subject + ": " + failure.reason());
        verdict = failure.verdict();
        stage = failure.stage();
        errno = failure.errno();
        log = "";
        lacksTarget = failure.lacksTarget();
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

    /** Tells whether the program replaces or traces a function of another, and no program with that function was given. */
    public boolean lacksTarget() {
        return lacksTarget;
    }

    /** Returns the verifier's log; it is empty at any other stage. */
    public String log() {
        return log;
    }
}
