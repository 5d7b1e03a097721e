package dev.bpftwin.verifier.internal.jit;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the stretches of a function in which jumps may take turns at being short, whatever the unknown sizes are. That
 * takes a jump forward at the limit of its reach, and within its span a jump back at the limit too.
 */
final class Hazards {
    /** The most by which one jump changes. */
    private static final int SWING = Piece.Ending.BRANCH.longBytes - Piece.SHORT_JUMP;

    private final List<Piece> pieces;

    // The bytes from each piece to the end of the function.
    private final int[] leastToEnd;
    private final int[] mostToEnd;

    /** Pieces from {@code start} up to {@code end}, which is left out. */
    record Stretch(int start, int end) {}

    private Hazards(List<Piece> pieces) {
        this.pieces = pieces;
        leastToEnd = new int[pieces.size() + 1];
        mostToEnd = new int[pieces.size() + 1];
        for (int at = pieces.size() - 1; at >= 0; at--) {
            Piece piece = pieces.get(at);
            boolean back = piece.jumps() && piece.target() <= at;
            leastToEnd[at] = leastToEnd[at + 1]
                    + piece.sizes().least()
                    + (back ? Piece.SHORT_JUMP : piece.jumpBytes(least(at + 1, piece.target())));
            mostToEnd[at] = mostToEnd[at + 1]
                    + piece.sizes().most()
                    + (back ? piece.ending().longBytes : piece.jumpBytes(most(at + 1, piece.target())));
        }
    }

    static List<Stretch> in(List<Piece> pieces) {
        return new Hazards(pieces).find();
    }

    private int least(int start, int end) {
        return leastToEnd[start] - leastToEnd[end];
    }

    private int most(int start, int end) {
        return mostToEnd[start] - mostToEnd[end];
    }

    /** Jumps forward whose spans overlap may move one another, so they are taken together. */
    private List<Stretch> find() {
        List<Stretch> found = new ArrayList<>();
        int start = 0;
        int end = 0;
        int swing = 0;
        boolean endangered = false;
        for (int at = 0; at < pieces.size(); at++) {
            Piece piece = pieces.get(at);
            if (piece.jumps() && piece.target() > at && mayCross(at + 1, piece.target(), Piece.REACH_FORWARD, 0)) {
                start = at < end ? start : at;
                swing = at < end ? swing + SWING : SWING;
                end = Math.max(end, piece.target());
            } else if (at < end
                    && piece.jumps()
                    && piece.target() <= at
                    && mayCross(piece.target(), at + 1, Piece.REACH_BACK, swing)) {
                start = Math.min(start, piece.target());
                endangered = true;
            }
            if (endangered && at + 1 == end) {
                found.add(new Stretch(start, end));
                endangered = false;
            }
        }
        return found;
    }

    private boolean mayCross(int start, int end, int reach, int slack) {
        return least(start, end) - slack <= reach && most(start, end) + slack > reach;
    }
}
