package dev.bpftwin.verifier.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds arcs against the sets that they stand for, for all that start and end near zero or the change of sign. */
class ArcTest {
    /** The numbers within {@code reach} of the two boundaries, in unsigned order. */
    private static long[] near(Width width, int reach) {
        return LongStream.range(-reach, reach)
                .flatMap(step -> LongStream.of(step, width.signedMin() + step))
                .map(number -> width.unsigned(number) + Long.MIN_VALUE)
                .sorted()
                .map(number -> number - Long.MIN_VALUE)
                .toArray();
    }

    /** An arc, with a test of membership that does not use it. */
    private record Sample(Arc arc, long first, long last) {
        boolean has(long number) {
            boolean from = Long.compareUnsigned(number, first) >= 0;
            boolean to = Long.compareUnsigned(number, last) <= 0;
            return Long.compareUnsigned(first, last) <= 0 ? from && to : from || to;
        }
    }

    private static List<Sample> samples(Width width) {
        List<Sample> samples = new ArrayList<>();
        for (long first : near(width, 2)) {
            for (long last : near(width, 2)) {
                samples.add(new Sample(Arc.between(width, first, last), first, last));
            }
        }
        return samples;
    }

    private static long[] members(Width width, LongPredicate set) {
        return Arrays.stream(near(width, 4)).filter(set).toArray();
    }

    private static boolean holds(Arc arc, long number) {
        return arc.stored().contains(Bounds.of(number).at(arc.width()));
    }

    @ParameterizedTest
    @EnumSource
    void theStoredFormHasTheSameMembersAndTheirLimits(Width width) {
        for (Sample sample : samples(width)) {
            Range stored = sample.arc.stored();
            long[] members = members(width, sample::has);
            assertThat(members(width, number -> holds(sample.arc, number))).isEqualTo(members);
            assertThat(Arc.of(width, stored)).isEqualTo(sample.arc);
            assertThat(List.of(stored.umin(), stored.umax(), stored.smin(), stored.smax()))
                    .as("%s", sample)
                    .containsExactly(
                            members[0],
                            members[members.length - 1],
                            Arrays.stream(members).map(width::signed).min().orElseThrow(),
                            Arrays.stream(members).map(width::signed).max().orElseThrow());
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneContainsAnotherJustIfItHasAllItsMembers(Width width) {
        for (Sample a : samples(width)) {
            for (Sample b : samples(width)) {
                assertThat(a.arc.stored().contains(b.arc.stored()))
                        .as("%s and %s", a, b)
                        .isEqualTo(Arrays.stream(members(width, b::has)).allMatch(a::has));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aMeetIsTheSharedNumbersOrForTwoPiecesTheShorterArc(Width width) {
        int torn = 0;
        for (Sample a : samples(width)) {
            for (Sample b : samples(width)) {
                Arc met = a.arc.meet(b.arc);
                long[] shared = members(width, number -> a.has(number) && b.has(number));
                assertThat(met).isEqualTo(b.arc.meet(a.arc));
                assertThat(met.isEmpty()).isEqualTo(shared.length == 0);
                if (!Arrays.equals(members(width, number -> holds(met, number)), shared)) {
                    torn++;
                    assertThat(a.has(b.first) && b.has(a.first)).isTrue();
                    assertThat(met).isIn(a.arc, b.arc);
                    assertThat(met.steps()).isEqualTo(Unsigned.min(a.arc.steps(), b.arc.steps()));
                }
            }
        }
        assertThat(torn).isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void sumsAndDifferencesHoldAllResults(Width width) {
        for (Sample a : samples(width)) {
            for (Sample b : samples(width)) {
                Arc sum = a.arc.plus(b.arc);
                Arc difference = a.arc.plus(b.arc.negated());
                for (long x : members(width, a::has)) {
                    for (long y : members(width, b::has)) {
                        if (!holds(sum, x + y) || !holds(difference, x - y)) {
                            fail("%x of %s and %x of %s give %s and %s", x, a, y, b, sum, difference);
                        }
                    }
                }
            }
        }
    }

    @Test
    void theLowerHalfMovesEachEndToTheNearestNumberThatHasIt() {
        long[] numbers = LongStream.range(-1, 3)
                .flatMap(upper -> Arrays.stream(near(Width.W32, 2)).map(lower -> (upper << 32) + lower))
                .toArray();
        for (int from = 0; from < numbers.length; from++) {
            for (int to = from; to < numbers.length; to++) {
                Arc wide = Arc.between(Width.W64, numbers[from], numbers[to]);
                assertThat(Arrays.stream(numbers, from, to + 1)).allMatch(number -> holds(wide.lowerHalves(), number));
                for (Sample low : samples(Width.W32)) {
                    long[] left = Arrays.stream(numbers, from, to + 1)
                            .filter(number -> low.has(Width.W32.unsigned(number)))
                            .toArray();
                    Arc narrowed = wide.withLowerHalvesIn(low.arc);
                    if (left.length == 0
                            ? !narrowed.isEmpty()
                            : !narrowed.equals(Arc.between(Width.W64, left[0], left[left.length - 1]))) {
                        fail("%s with lower halves in %s gives %s", wide, low, narrowed);
                    }
                }
            }
        }
    }
}
