package dev.bpftwin.verifier.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.objects.Facts;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever concrete numbers do, their bounds must allow for it. */
@ParameterizedClass
@ValueSource(strings = {"5.10.223", "6.1.195", "6.12.121", "6.18.15", "6.18.44", "7.1.13", "7.3.4"})
class ScalarPropertiesTest {
    private static final int ROUNDS = 30_000;
    private static final List<Integer> OPERATIONS = List.of(
            Opcodes.ADD,
            Opcodes.SUB,
            Opcodes.MUL,
            Opcodes.AND,
            Opcodes.OR,
            Opcodes.XOR,
            Opcodes.LSH,
            Opcodes.RSH,
            Opcodes.ARSH);

    @Parameter
    String release;

    private final SplittableRandom random = new SplittableRandom(1);
    private RangeDomain domain;

    /** A number, and something true about it. */
    private record Sample(long value, Bounds bounds) {}

    @BeforeEach
    void chooseKernel() {
        domain = RangeDomain.of(Facts.of(release).profile());
    }

    @Test
    void theBoundsOfAResultHoldTheResult() {
        for (int round = 0; round < ROUNDS; round++) {
            int operation = OPERATIONS.get(random.nextInt(OPERATIONS.size()));
            Width width = width();
            Sample a = sample();
            boolean shifts = OPERATIONS.indexOf(operation) >= OPERATIONS.indexOf(Opcodes.LSH);
            Sample b = shifts ? exactly(random.nextInt(width.bits())) : sample();
            if (domain.tracks(operation, width, b.bounds)) {
                Bounds result = domain.apply(operation, width, a.bounds, b.bounds);
                assertHolds(result, run(operation, width, a.value, b.value), operation, width, a, b);
            }
        }
    }

    @Test
    void aBranchThatIsTakenIsNeverRuledOutAndKeepsItsOperands() {
        int decided = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Width width = width();
            Sample a = sample();
            Sample b = random.nextInt(4) == 0 ? around(a.value + random.nextInt(-1, 2)) : sample();
            Relation relation = trueRelation(width, a.value, b.value);
            Truth truth = domain.branchTaken(relation, width, a.bounds, b.bounds);
            assertThat(truth).as("%s %s %s %s", a, relation, width, b).isNotEqualTo(Truth.NEVER);
            if (truth == Truth.ALWAYS) {
                decided++;
            } else {
                RangeDomain.Sides sides = domain.refine(relation, width, a.bounds, b.bounds);
                assertHolds(sides.left(), a.value, a, relation, width, b);
                assertHolds(sides.right(), b.value, a, relation, width, b);
                assertThat(sides.isEmpty())
                        .as("%s %s %s %s", a, relation, width, b)
                        .isFalse();
            }
        }
        assertThat(decided).isGreaterThan(ROUNDS / 50);
    }

    @Test
    void quotientsAndRemaindersByAConstantHoldTheResult() {
        for (int round = 0; round < ROUNDS; round++) {
            int operation = random.nextBoolean() ? Opcodes.DIV : Opcodes.MOD;
            boolean signed = random.nextBoolean();
            Width width = width();
            Sample a = sample();
            long divisor = number();
            Bounds result = domain.divide(operation, signed, width, a.bounds, Bounds.of(divisor));
            assertHolds(
                    result, divide(operation, signed, width, a.value, divisor), operation, signed, width, a, divisor);
        }
    }

    @Test
    void aMovedPointerHoldsItsOffset() {
        for (int round = 0; round < ROUNDS; round++) {
            Sample a = sample();
            Sample b = sample();
            boolean forward = random.nextBoolean();
            Bounds moved = domain.movedPointer(a.bounds, b.bounds, forward);
            long offset = forward ? a.value + b.value : a.value - b.value;
            assertHolds(domain.sync(moved), offset, a, forward, b);
            assertHolds(domain.fitLowRange(moved), offset, a, forward, b);
        }
    }

    @Test
    void aNarrowLoadKeepsTheLowBytes() {
        for (int round = 0; round < ROUNDS; round++) {
            Sample a = sample();
            int bytes = 1 << random.nextInt(3);
            Bounds cut = domain.sync(domain.truncate(a.bounds, bytes));
            assertHolds(cut, a.value & ((1L << (bytes * 8)) - 1), a, bytes);
        }
    }

    private static void assertHolds(Bounds bounds, long value, Object... inputs) {
        assertThat(bounds.contains(Bounds.of(value)))
                .as(() -> value + " is within " + bounds + ", from " + List.of(inputs))
                .isTrue();
    }

    private Width width() {
        return random.nextBoolean() ? Width.W32 : Width.W64;
    }

    private long number() {
        long edge = random.nextBoolean() ? 0 : 1L << ((8 << random.nextInt(4)) - random.nextInt(2));
        return edge + (random.nextLong() >> random.nextInt(random.nextBoolean() ? 0 : 56, 64));
    }

    private static Sample exactly(long value) {
        return new Sample(value, Bounds.of(value));
    }

    private Sample sample() {
        return random.nextInt(5) == 0 ? exactly(number()) : around(number());
    }

    /** Learns about a number as a program would: some bits from a mask, then a few comparisons. */
    private Sample around(long value) {
        long unknown = random.nextBoolean() ? -1 : number();
        Bounds bounds = domain.sync(Bounds.unbounded(new Tnum(value & ~unknown, unknown)));
        for (int i = random.nextInt(4); i > 0; i--) {
            Width width = width();
            long other = value + number();
            Relation relation = trueRelation(width, value, other);
            if (domain.branchTaken(relation, width, bounds, Bounds.of(other)) == Truth.SOMETIMES) {
                bounds =
                        domain.refine(relation, width, bounds, Bounds.of(other)).left();
            }
        }
        return new Sample(value, bounds);
    }

    private Relation trueRelation(Width width, long a, long b) {
        int unsigned = Long.compareUnsigned(width.unsigned(a), width.unsigned(b));
        int signed = Long.compare(width.signed(a), width.signed(b));
        List<Relation> holding = new ArrayList<>();
        for (Relation relation : Relation.values()) {
            boolean holds = switch (relation) {
                case EQUAL -> unsigned == 0;
                case UNEQUAL -> unsigned != 0;
                case SHARES_BITS -> width.unsigned(a & b) != 0;
                case SHARES_NO_BITS -> width.unsigned(a & b) == 0;
                case BELOW -> unsigned < 0;
                case AT_MOST -> unsigned <= 0;
                case ABOVE -> unsigned > 0;
                case AT_LEAST -> unsigned >= 0;
                case SIGNED_BELOW -> signed < 0;
                case SIGNED_AT_MOST -> signed <= 0;
                case SIGNED_ABOVE -> signed > 0;
                case SIGNED_AT_LEAST -> signed >= 0;
            };
            if (holds) {
                holding.add(relation);
            }
        }
        return holding.get(random.nextInt(holding.size()));
    }

    private static long divide(int operation, boolean signed, Width width, long a, long b) {
        long x = signed ? width.signed(a) : width.unsigned(a);
        long y = signed ? width.signed(b) : width.unsigned(b);
        long quotient = y == 0 ? 0 : signed ? x / y : Long.divideUnsigned(x, y);
        return width.unsigned(operation == Opcodes.DIV ? quotient : x - quotient * y);
    }

    private static long run(int operation, Width width, long a, long b) {
        return width.unsigned(
                switch (operation) {
                    case Opcodes.ADD -> a + b;
                    case Opcodes.SUB -> a - b;
                    case Opcodes.MUL -> a * b;
                    case Opcodes.AND -> a & b;
                    case Opcodes.OR -> a | b;
                    case Opcodes.XOR -> a ^ b;
                    case Opcodes.LSH -> a << b;
                    case Opcodes.RSH -> width.unsigned(a) >>> b;
                    default -> width.signed(a) >> b;
                });
    }
}
