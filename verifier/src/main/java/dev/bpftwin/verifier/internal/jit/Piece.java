package dev.bpftwin.verifier.internal.jit;

/**
 * The machine code of one instruction of the rewritten program.
 *
 * @param sizes what it may take, without the jump that it ends in
 * @param target the piece that it jumps to
 */
record Piece(Sizes sizes, Ending ending, int target) {
    /** How far a jump of two bytes reaches from its end. */
    static final int REACH_FORWARD = Byte.MAX_VALUE;

    static final int REACH_BACK = -Byte.MIN_VALUE;
    static final int SHORT_JUMP = 2;

    enum Ending {
        NONE(0),
        GOTO(5),
        BRANCH(6);

        final int longBytes;

        Ending(int longBytes) {
            this.longBytes = longBytes;
        }
    }

    static Piece plain(Sizes sizes) {
        return new Piece(sizes, Ending.NONE, 0);
    }

    boolean jumps() {
        return ending != Ending.NONE;
    }

    /** Returns the size of the jump for a distance from its end. A goto to the next byte is left out. */
    int jumpBytes(int distance) {
        if (!jumps() || (distance == 0 && ending == Ending.GOTO)) {
            return 0;
        }
        return distance >= -REACH_BACK && distance <= REACH_FORWARD ? SHORT_JUMP : ending.longBytes;
    }
}
