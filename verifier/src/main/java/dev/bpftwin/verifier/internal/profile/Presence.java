package dev.bpftwin.verifier.internal.profile;

/** What is known of one {@link Fact} for one kernel. */
public enum Presence {
    PRESENT,
    ABSENT,
    UNKNOWN;

    public static Presence of(boolean present) {
        return present ? PRESENT : ABSENT;
    }
}
