package dev.bpftwin.verifier.internal.value;

/** A register that may not be read. */
public enum Unset implements Value {
    UNSET;

    @Override
    public Bounds bounds() {
        return Bounds.UNKNOWN;
    }
}
