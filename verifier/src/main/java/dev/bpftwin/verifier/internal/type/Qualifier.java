package dev.bpftwin.verifier.internal.type;

/**
 * Something that is known of a pointer beyond its {@link Region}. The kernel keeps these in {@code enum bpf_type_flag}.
 * What a callee does with an argument is no property of the pointer, and is a {@code contract.Use}.
 */
public enum Qualifier {
    /** No null check has passed yet: {@code PTR_MAYBE_NULL}. */
    NULLABLE,
    /** The program may not write through it: {@code MEM_RDONLY}. */
    READ_ONLY,

    // How long the target lives. With none of the three, it is a struct that was reached by an ordinary walk.

    /** The target is alive, and kfuncs take it: {@code PTR_TRUSTED}. */
    TRUSTED,
    /** The target lives until the RCU section ends: {@code MEM_RCU}. */
    RCU,
    /** The target may be gone, so it can only be read, with faults caught: {@code PTR_UNTRUSTED}. */
    UNTRUSTED,

    // Who owns the target.

    /** The program allocated it, with a type from its own BTF: {@code MEM_ALLOC}. */
    ALLOCATED,
    /** A list or a tree has taken it over: {@code NON_OWN_REF}. */
    NON_OWNING,

    // Where the target is.

    /** In user space: {@code MEM_USER}. */
    USER,
    /** At an offset into each CPU's area: {@code MEM_PERCPU}. */
    PERCPU,
    /** In a record that is reserved in a ring buffer: {@code MEM_RINGBUF}. */
    RINGBUF,
    /** In a slice that a kfunc made of a dynptr. The kernel gives such a pointer its dynptr's type as a flag. */
    SLICE,
    /** In a slice that goes stale when the packet's data moves. */
    PACKET_BACKED
}
