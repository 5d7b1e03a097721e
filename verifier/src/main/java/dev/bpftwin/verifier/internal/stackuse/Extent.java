package dev.bpftwin.verifier.internal.stackuse;

/** The bytes that an instruction reaches from an address on, which it either may read or only writes. */
record Extent(long bytes, boolean onlyWritten) {
    static final Extent NOTHING = reading(0);

    /** All up to the end of the frame. */
    static final Extent UNKNOWN = reading(Integer.MAX_VALUE);

    static Extent reading(long bytes) {
        return new Extent(bytes, false);
    }
}
