package dev.bpftwin.verifier.internal.profile;

/** Thrown where the model does not cover a request. The message is the reason. */
public final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Undecided(String reason) {
        super(reason, null, false, false);
    }
}
