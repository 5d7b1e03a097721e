package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.kernel.Descriptor;

/**
 * What came of attaching a program.
 *
 * @param errno the positive error number of a refusal, and otherwise 0
 * @param reason is empty only if it was attached
 */
public record Attachment(State state, int errno, String reason) {
    static final Attachment DONE = new Attachment(State.ATTACHED, 0, "");

    /** How it ended. */
    public enum State {
        ATTACHED,
        REFUSED,
        /** Only its application knows where it goes, so it was not tried. */
        NOT_ATTACHED,
        /** Its hook may be in a module that is not at hand. */
        UNDECIDED
    }

    /** Tells whether the program can no longer be called accepted. */
    public boolean stopsProgram() {
        return state == State.REFUSED || state == State.UNDECIDED;
    }

    static Attachment refused(int errno, String reason) {
        return new Attachment(State.REFUSED, errno, reason);
    }

    static Attachment notAttached(String why) {
        return new Attachment(State.NOT_ATTACHED, 0, "not attached: " + why);
    }

    static Attachment undecided(String why) {
        return new Attachment(State.UNDECIDED, 0, "it loads, but " + why);
    }

    /** Detaches at once. */
    static Attachment made(Descriptor link) {
        link.close();
        return DONE;
    }
}
