package dev.bpftwin.verifier.internal.value;

/** How the parts of a {@link Bounds} can disagree. */
public enum Contradiction {
    EMPTY_RANGE,
    CONSTANT_OUT_OF_STEP,
    LOW_CONSTANT_OUT_OF_STEP
}
