package dev.bpftwin.verifier.internal.state;

/** Packs a frame's depth and a place of that frame into one int. */
public final class Places {
    public static final int MAX_FRAMES = 8;

    private Places() {}

    public static int pack(int depth, int place) {
        return (depth << 8) | place;
    }

    public static int depth(int packed) {
        return packed >> 8;
    }

    public static int place(int packed) {
        return packed & 0xff;
    }
}
