package dev.bpftwin.verifier.internal.state;

/** Packs a frame's depth and a place of that frame into one int. */
public final class Places {

    public static final int NONE = -1;

    private Places() {}

    public static int pack(int depth, int place) {
        return (depth << Byte.SIZE) | place;
    }

    public static int ofSlot(int depth, int slot) {
        return pack(depth, Frame.FIRST_SLOT + slot);
    }

    public static int depth(int packed) {
        return packed >> Byte.SIZE;
    }

    public static int place(int packed) {
        return packed & 0xff;
    }
}
