package dev.bpftwin.kernel;

/** What a kernel said of a request. */
public enum Verdict {
    ACCEPTED,
    REJECTED,
    /** The model does not cover the request. A real kernel never says this. */
    UNDECIDED
}
