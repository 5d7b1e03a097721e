package dev.bpftwin.kernel;

/** A capability of the caller that changes what {@code bpf()} answers. */
public enum Capability {
    NET_ADMIN(12),
    SYS_ADMIN(21),
    SYSLOG(34),
    PERFMON(38),
    BPF(39);

    private final int number;

    Capability(int number) {
        this.number = number;
    }

    /** Returns the value of the {@code CAP_} constant. */
    public int number() {
        return number;
    }
}
