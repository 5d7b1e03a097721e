package dev.bpftwin.verifier.internal.type;

/** The limits that several rules share, each with its name in the kernel. */
public final class Limits {
    /** {@code MAX_BPF_STACK}: the bytes of one frame, and of a chain of calls. */
    public static final int MAX_STACK_BYTES = 512;

    /** {@code MAX_CALL_FRAMES}. */
    public static final int MAX_FRAMES = 8;

    /** {@code BPF_MAX_VAR_OFF} and {@code BPF_MAX_VAR_SIZ}: sums of offsets and sizes below this cannot overflow. */
    public static final int MAX_OFFSET = 1 << 29;

    /** {@code MAX_ERRNO}: a call that fails returns a number from minus this to -1. */
    public static final int MAX_ERRNO = 4095;

    private Limits() {}
}
