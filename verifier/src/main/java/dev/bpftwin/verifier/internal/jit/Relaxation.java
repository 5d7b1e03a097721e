package dev.bpftwin.verifier.internal.jit;

import java.util.Arrays;
import java.util.List;

/**
 * The JIT's search for the sizes of jumps. Each round lays the code out from its start, so it measures a jump back from
 * the old place of the jump to the new place of its target. Code that shrinks before a loop thus makes the loop seem
 * longer, and two jumps can take turns at being short for ever. Predicts {@code bpf_int_jit_compile}.
 */
final class Relaxation {
    private static final int FIRST_GUESS = 64;
    private static final int ROUNDS = 20;

    /** From here on, a jump that could shrink is padded to its last size. */
    private static final int PADDED_FROM = 15;

    private final List<Piece> pieces;
    private final int[] sizes;
    private final int[] starts;

    private Relaxation(List<Piece> pieces, int[] sizes) {
        this.pieces = pieces;
        this.sizes = sizes;
        starts = new int[pieces.size() + 1];
        Arrays.setAll(starts, piece -> FIRST_GUESS * (piece + 1));
        starts[0] = 0;
    }

    /** Tells whether the JIT finds a layout, given one size for each piece. */
    static boolean settles(List<Piece> pieces, int[] sizes) {
        return new Relaxation(pieces, sizes).run();
    }

    private boolean run() {
        for (int round = 0; round < ROUNDS; round++) {
            int length = starts[pieces.size()];
            if (!layOut(round)) {
                return false;
            }
            if (round > 0 && starts[pieces.size()] == length) {
                // The JIT takes an equal length for the end, and gives up if anything moves while it writes the code.
                int[] settled = starts.clone();
                return layOut(round + 1) && Arrays.equals(settled, starts);
            }
        }
        return false;
    }

    /** Returns false if a jump cannot be padded. */
    private boolean layOut(int round) {
        for (int at = 0; at < pieces.size(); at++) {
            Piece piece = pieces.get(at);
            int jump = piece.jumpBytes(starts[piece.target()] - starts[at + 1]);
            if (round >= PADDED_FROM && jump < piece.ending().longBytes) {
                int room = starts[at + 1] - starts[at] - sizes[at];
                if (room != jump && room != Piece.SHORT_JUMP && room != piece.ending().longBytes) {
                    return false;
                }
                jump = room;
            }
            starts[at + 1] = starts[at] + sizes[at] + jump;
        }
        return true;
    }
}
