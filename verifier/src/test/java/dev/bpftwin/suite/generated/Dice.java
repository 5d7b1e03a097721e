package dev.bpftwin.suite.generated;

import java.util.List;
import java.util.SplittableRandom;

/** Seeded choices, which favour the numbers at which ranges change shape. */
public final class Dice {
    private static final long[] EDGES = {
        0x7f, 0xff, 0x7fff, 0xffff, Integer.MAX_VALUE, Integer.MIN_VALUE, 0xffff_ffffL, Long.MAX_VALUE, 1 << 29, 0
    };

    private final SplittableRandom random;

    public Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    int between(int least, int greatest) {
        return random.nextInt(least, greatest + 1);
    }

    boolean percent(int chance) {
        return below(100) < chance;
    }

    String oneOf(String... choices) {
        return choices[below(choices.length)];
    }

    public <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    int accessBytes() {
        return percent(30) ? 8 : 1 << below(4);
    }

    long constant() {
        return switch (below(8)) {
            case 0, 1, 2 -> between(-2, 9);
            case 3 -> between(-70, 300);
            case 4 -> (1L << below(64)) - below(2);
            case 5, 6 -> EDGES[below(EDGES.length)] + between(-2, 2);
            default -> random.nextLong() >> below(64);
        };
    }

    int immediate() {
        return (int) constant();
    }
}
