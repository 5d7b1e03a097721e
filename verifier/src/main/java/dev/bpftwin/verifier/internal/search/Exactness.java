package dev.bpftwin.verifier.internal.search;

/** How closely a checkpoint must match. It stands for the kernel's {@code enum exact_level}. */
enum Exactness {
    /** Only in what was found to matter. */
    NOT_EXACT,
    /** Each number must lie within the saved one, since what matters is not known yet. */
    RANGE_WITHIN,
    EXACT
}
