package dev.bpftwin.verifier.internal.type;

/** Bits that refine a pointer's {@link Region}, or an argument or result of a call. */
public final class Qualifier {
    public static final int NULLABLE = 1;
    public static final int READ_ONLY = 1 << 1;
    /** Reserved in a ring buffer. */
    public static final int RINGBUF = 1 << 2;

    public static final int USER = 1 << 3;
    public static final int PERCPU = 1 << 4;
    /** Of an argument: the call releases it. */
    public static final int RELEASED = 1 << 5;

    public static final int UNTRUSTED = 1 << 6;
    /** Of an argument: the call fills it, so it need not be initialised. */
    public static final int UNINITIALIZED = 1 << 7;

    public static final int DYNPTR_LOCAL = 1 << 8;
    public static final int DYNPTR_RINGBUF = 1 << 9;
    /** Of a memory argument: the contract gives its size, not the next argument. */
    public static final int FIXED_SIZE = 1 << 10;
    /** Allocated by the program, with a type from its own BTF. */
    public static final int ALLOCATED = 1 << 11;

    public static final int TRUSTED = 1 << 12;
    public static final int RCU = 1 << 13;
    /** A graph node that a list or tree owns. */
    public static final int NON_OWNING = 1 << 14;

    public static final int DYNPTR_SKB = 1 << 15;
    public static final int DYNPTR_XDP = 1 << 16;
    /** Of a memory argument: it must be aligned to its size. */
    public static final int ALIGNED = 1 << 17;
    /** Of a memory argument: the call writes it. */
    public static final int WRITTEN = 1 << 18;

    public static final int DYNPTR_SKB_META = 1 << 19;
    /** Of a kfunc's buffer: it may be null whatever its size. */
    public static final int OPTIONAL = 1 << 20;

    public static final int ANY_DYNPTR = DYNPTR_LOCAL | DYNPTR_RINGBUF | DYNPTR_SKB | DYNPTR_XDP | DYNPTR_SKB_META;

    private Qualifier() {}
}
