package dev.bpftwin.verifier.internal.value;

/** Whether a condition holds on every run that reaches it, on none, or on some. */
public enum Truth {
    ALWAYS,
    NEVER,
    SOMETIMES;

    public static Truth of(boolean holds) {
        return holds ? ALWAYS : NEVER;
    }
}
