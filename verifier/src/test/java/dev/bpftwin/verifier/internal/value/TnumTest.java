package dev.bpftwin.verifier.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the operations against their definitions, for every pattern of a few bits. */
class TnumTest {
    /** Known bits, with all the numbers that have them, in unsigned order. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    private record Pattern(Tnum bits, long[] members) {}

    @ParameterizedTest(name = "from bit {0}")
    @ValueSource(ints = {0, 28, 56})
    void afterGivesTheLeastGreaterMemberOrElseTheGreatest(int shift) {
        List<Pattern> patterns = patterns(8, shift);
        assertThat(patterns).hasSize(6561);
        for (Pattern pattern : patterns) {
            for (long step = 0; step < 256; step++) {
                checkAfter(pattern, step << shift);
                checkAfter(pattern, (step << shift) - 1);
                checkAfter(pattern, (step << shift) + 1);
            }
        }
    }

    private static void checkAfter(Pattern pattern, long floor) {
        int index = 0;
        while (index < pattern.members.length - 1 && Long.compareUnsigned(pattern.members[index], floor) <= 0) {
            index++;
        }
        if (pattern.bits.after(floor) != pattern.members[index]) {
            fail("%s after %x is %x, not %x", pattern.bits, floor, pattern.members[index], pattern.bits.after(floor));
        }
    }

    @ParameterizedTest(name = "from bit {0}")
    @ValueSource(ints = {0, 60})
    void sumsAndBitwiseOperationsKnowJustWhatAllResultsShare(int shift) {
        List<Pattern> patterns = patterns(4, shift);
        for (Pattern a : patterns) {
            for (Pattern b : patterns) {
                assertThat(List.of(
                                a.bits.plus(b.bits),
                                a.bits.minus(b.bits),
                                a.bits.and(b.bits),
                                a.bits.or(b.bits),
                                a.bits.xor(b.bits)))
                        .as("%s and %s", a.bits, b.bits)
                        .containsExactly(
                                shared(a, b, (x, y) -> x + y),
                                shared(a, b, (x, y) -> x - y),
                                shared(a, b, (x, y) -> x & y),
                                shared(a, b, (x, y) -> x | y),
                                shared(a, b, (x, y) -> x ^ y));
            }
        }
    }

    @Test
    void productsAllowForAllResults() {
        List<Pattern> patterns = patterns(4, 0);
        for (BinaryOperator<Tnum> times : List.<BinaryOperator<Tnum>>of(Tnum::timesByCases, Tnum::timesByError)) {
            for (Pattern a : patterns) {
                assertThat(patterns)
                        .as("times %s", a.bits)
                        .allMatch(b -> times.apply(a.bits, b.bits).contains(shared(a, b, (x, y) -> x * y)));
            }
        }
    }

    @Test
    void aSpanKnowsWhatItsNumbersShare() {
        for (long max = 0; max < 64; max++) {
            for (long min = 0; min <= max; min++) {
                assertThat(Tnum.range(min, max))
                        .isEqualTo(shared(LongStream.rangeClosed(min, max).toArray()));
            }
        }
    }

    private static Tnum shared(Pattern a, Pattern b, LongBinaryOperator operation) {
        return shared(LongStream.of(a.members)
                .flatMap(x -> LongStream.of(b.members).map(y -> operation.applyAsLong(x, y)))
                .toArray());
    }

    private static Tnum shared(long[] numbers) {
        long inAll = -1;
        long inAny = 0;
        for (long number : numbers) {
            inAll &= number;
            inAny |= number;
        }
        return new Tnum(inAll, inAny & ~inAll);
    }

    private static List<Pattern> patterns(int width, int shift) {
        List<Pattern> patterns = new ArrayList<>();
        for (long unknown = 0; unknown < 1 << width; unknown++) {
            for (long ones = 0; ones < 1 << width; ones++) {
                if ((ones & unknown) == 0) {
                    Tnum bits = new Tnum(ones << shift, unknown << shift);
                    patterns.add(new Pattern(
                            bits,
                            LongStream.range(0, 1 << width)
                                    .map(number -> number << shift)
                                    .filter(number -> (number & ~bits.mask()) == bits.value())
                                    .toArray()));
                }
            }
        }
        return patterns;
    }
}
