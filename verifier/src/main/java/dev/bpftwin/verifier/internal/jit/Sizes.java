package dev.bpftwin.verifier.internal.jit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The sizes in bytes that some code may have: several, where they hang on the processor or are not modelled. */
final class Sizes {
    private final int[] ascending;

    private Sizes(int[] ascending) {
        this.ascending = ascending;
    }

    static Sizes of(int bytes) {
        return new Sizes(new int[] {bytes});
    }

    static Sizes anyOf(int... choices) {
        return new Sizes(Arrays.stream(choices).sorted().distinct().toArray());
    }

    static Sizes between(int least, int most) {
        return new Sizes(IntStream.rangeClosed(least, most).toArray());
    }

    /** Returns the sizes of this code followed by other code. */
    Sizes plus(Sizes other) {
        return anyOf(Arrays.stream(ascending)
                .flatMap(first -> Arrays.stream(other.ascending).map(second -> first + second))
                .toArray());
    }

    int count() {
        return ascending.length;
    }

    int get(int choice) {
        return ascending[choice];
    }

    int least() {
        return ascending[0];
    }

    int most() {
        return ascending[ascending.length - 1];
    }
}
