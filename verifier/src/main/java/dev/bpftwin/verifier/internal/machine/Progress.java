package dev.bpftwin.verifier.internal.machine;

/** Where a path goes after an instruction. */
public enum Progress {
    CONTINUES,
    /** It goes on in the caller. */
    RETURNS,
    ENDS
}
