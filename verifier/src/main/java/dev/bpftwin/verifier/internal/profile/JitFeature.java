package dev.bpftwin.verifier.internal.profile;

/** What one architecture's JIT can compile and another's may not. The kernel asks {@code bpf_jit_supports_*}. */
public enum JitFeature {
    /** Unwinding the stack for {@code bpf_throw}. */
    EXCEPTIONS,
    PRIVATE_STACK,
    TIMED_MAY_GOTO,
    SIGNED_ARENA_LOADS,
    /** An atomic AND, OR or XOR in an arena that fetches the old value. */
    FETCHING_BITWISE_ARENA_ATOMICS,
    /** Reading the CPU's number without a call, which makes {@code bpf_get_smp_processor_id} a fast call. */
    INLINE_PROCESSOR_ID
}
