package dev.bpftwin.host;

/** The answer to a feature probe. */
public enum Support {
    YES,
    NO,
    /** The kernel would not say, most often for want of a capability. */
    UNKNOWN
}
