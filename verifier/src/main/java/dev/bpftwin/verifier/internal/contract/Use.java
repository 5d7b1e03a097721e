package dev.bpftwin.verifier.internal.contract;

/** What a callee does with one argument, or puts up with in it. The kernel has these as flags of the argument's type. */
public enum Use {
    /** It checks for null itself: {@code PTR_MAYBE_NULL}, or a kfunc's {@code __nullable}. */
    NULLABLE,
    /** A kfunc's buffer may be null whatever its size: {@code __opt}. */
    OPTIONAL,
    /** It only reads, and so takes read-only memory too: {@code MEM_RDONLY}. */
    READ_ONLY,
    /** It writes: {@code MEM_WRITE}. */
    WRITTEN,
    /** It fills what it is given, which need not be initialised: {@code MEM_UNINIT}, or {@code __uninit}. */
    UNINITIALIZED,
    /** It needs memory that is aligned to its size: {@code MEM_ALIGNED}. */
    ALIGNED,
    /** A kfunc's size must be a constant, since it also sizes the result: {@code __szk}. */
    SIZES_RESULT,
    /** A kfunc's node may be one that a list already owns: {@code __nonown_allowed}. */
    MAY_BE_LISTED,
    /** It gives the argument's reference back: {@code OBJ_RELEASE}. */
    RELEASED
}
