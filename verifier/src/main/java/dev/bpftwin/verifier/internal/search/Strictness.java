package dev.bpftwin.verifier.internal.search;

/** How closely a saved state must match. */
enum Strictness {
    /** Only in what was found to matter. */
    WHAT_MATTERS,
    /** Each number must lie within the saved one, since what matters is not known yet. */
    WITHIN_RANGES,
    EXACT
}
