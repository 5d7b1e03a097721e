package dev.bpftwin.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A kernel's answer to a request that creates something. Closing it closes the descriptor, if there is one. */
public final class Outcome implements AutoCloseable {
    private final Verdict verdict;
    private final int errno;
    private final Log log;
    private final @Nullable Descriptor descriptor;
    private final @Nullable Rejection rejection;
    private final @Nullable String undecidedReason;

    private Outcome(
            Verdict verdict,
            int errno,
            Log log,
            @Nullable Descriptor descriptor,
            @Nullable Rejection rejection,
            @Nullable String undecidedReason) {
        this.verdict = verdict;
        this.errno = errno;
        this.log = log;
        this.descriptor = descriptor;
        this.rejection = rejection;
        this.undecidedReason = undecidedReason;
    }

    /** Creates the answer to a request that succeeded. */
    public static Outcome accepted(Descriptor descriptor, Log log) {
        return new Outcome(Verdict.ACCEPTED, 0, log, descriptor, null, null);
    }

    /** Creates a refusal, with the typed reason if one is known. */
    public static Outcome rejected(int errno, Log log, @Nullable Rejection rejection) {
        return new Outcome(Verdict.REJECTED, errno, log, null, rejection, null);
    }

    /** Creates the model's answer to a request that it does not cover. */
    public static Outcome undecided(String reason) {
        return new Outcome(Verdict.UNDECIDED, 0, Log.EMPTY, null, null, reason);
    }

    public Verdict verdict() {
        return verdict;
    }

    /** Returns the positive error number of a rejection, and otherwise 0. */
    public int errno() {
        return errno;
    }

    public Log log() {
        return log;
    }

    /** Returns the figures that end the log, if it has them. */
    public Optional<Statistics> statistics() {
        return Statistics.parse(log.text());
    }

    /**
     * Returns what was created.
     *
     * @throws IllegalStateException unless the request was accepted
     */
    public Descriptor descriptor() {
        if (descriptor == null) {
            throw new IllegalStateException("nothing was created: " + this);
        }
        return descriptor;
    }

    /** Returns the typed reason for a rejection. Only the model gives one. */
    public Optional<Rejection> rejection() {
        return Optional.ofNullable(rejection);
    }

    /** Returns what the model does not cover, if the verdict is {@link Verdict#UNDECIDED}. */
    public Optional<String> undecidedReason() {
        return Optional.ofNullable(undecidedReason);
    }

    @Override
    public void close() {
        if (descriptor != null) {
            descriptor.close();
        }
    }

    @Override
    public String toString() {
        return switch (verdict) {
            case ACCEPTED -> "accepted";
            case REJECTED -> "rejected: " + Errno.describe(errno);
            case UNDECIDED -> "undecided: " + undecidedReason;
        };
    }
}
