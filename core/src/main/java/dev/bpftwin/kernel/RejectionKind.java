package dev.bpftwin.kernel;

/** The family of rules that a rejected request broke. Later releases may add kinds. */
public enum RejectionKind {
    /** A field of the request, such as a flag or the program type. */
    REQUEST,
    /** The caller lacks a capability. */
    PRIVILEGE,
    /** The licence is not GPL-compatible. */
    LICENSE,
    /** The function or hook to attach to. */
    ATTACH_TARGET,
    /** BTF, function info or line info. */
    TYPE_INFO,
    /** An unknown opcode, or a field that must be zero. */
    MALFORMED_INSTRUCTION,
    /** A jump out of range, unreachable code, a back edge or recursion. */
    CONTROL_FLOW,
    INFINITE_LOOP,
    /** The instruction, state or jump budget ran out. */
    TOO_COMPLEX,
    /** The stack or the call chain is too deep. */
    STACK_DEPTH,
    UNINITIALIZED_REGISTER,
    UNINITIALIZED_STACK,
    /** A pointer that may be null was used without a check. */
    NULL_POINTER,
    /** A number, or a pointer that is no longer valid, was used as an address. */
    NOT_A_POINTER,
    POINTER_ARITHMETIC,
    /** An address could reach someone who may not see it. */
    POINTER_LEAK,
    /** A division by zero or a shift too wide. */
    ARITHMETIC,
    MISALIGNED,
    READ_ONLY,
    STACK_ACCESS,
    PACKET_ACCESS,
    MAP_VALUE_ACCESS,
    CONTEXT_ACCESS,
    /** An access to a kernel object, a socket or a buffer. */
    MEMORY_ACCESS,
    /** A helper or kfunc that this kernel or program type does not have. */
    UNAVAILABLE_FUNCTION,
    /** An argument of a helper, kfunc or global function. */
    ARGUMENT,
    /** A map that does not suit the program or the helper. */
    MAP_USE,
    RETURN_VALUE,
    /** A reference that is leaked, or released without being held. */
    REFERENCE,
    /** A lock, or an RCU, preemption or interrupt section. */
    LOCKING,
    /** Sleeping where that is not allowed. */
    SLEEPING,
    DYNPTR,
    ITERATOR,
    /** A kptr, list, tree or other special field. */
    SPECIAL_FIELD,
    /** A feature that this kernel or its JIT lacks. */
    UNSUPPORTED,
    /** The verifier found itself inconsistent. */
    VERIFIER_BUG
}
