package dev.bpftwin.matrix.bisect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SearchTest {
    private final List<String> asked = new ArrayList<>();

    private record Numbered(String name) implements Target {
        @Override
        public Kind kind() {
            return Kind.VM;
        }

        @Override
        public Kernel open() {
            throw new AssertionError("a search only asks");
        }
    }

    /** Each character is a target: g is good, b is bad, and x does not boot. */
    private Search over(String answers) {
        asked.clear();
        List<Target> targets = IntStream.range(0, answers.length())
                .<Target>mapToObj(i -> new Numbered("" + i))
                .toList();
        return new Search(targets, target -> {
            asked.add(target.name());
            char answer = answers.charAt(Integer.parseInt(target.name()));
            return answer == 'x'
                    ? Probe.skipped(target, "no boot")
                    : new Probe(target, Optional.empty(), List.of(answer == 'b'), List.of(), "");
        });
    }

    private static String span(Optional<Search.Finding> found) {
        return found.orElseThrow().before().target().name() + "-"
                + found.orElseThrow().after().orElseThrow().target().name();
    }

    @Test
    void findsEveryPlaceInALogarithmicNumberOfSteps() {
        for (int change = 1; change < 65; change++) {
            assertThat(span(over("g".repeat(change) + "b".repeat(65 - change)).halve()))
                    .isEqualTo((change - 1) + "-" + change);
            assertThat(asked).startsWith("0", "64").doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(2 + 6);
        }
    }

    @Test
    void goesRoundTargetsThatDoNotBoot() {
        assertThat(span(over("xgggxxbbbx").halve())).isEqualTo("3-6");
        assertThat(asked).doesNotHaveDuplicates();
        assertThat(span(over("xgggxxbbbx").scan())).isEqualTo("3-6");
        assertThat(over("xgx").halve()).isEmpty();
        assertThat(over("xgx").scan()).isEmpty();
    }

    @Test
    void onlyAScanSeesAChangeThatIsUndone() {
        assertThat(over("ggbgg").halve().orElseThrow().after()).isEmpty();
        Optional<Search.Finding> scanned = over("ggbgg").scan();
        assertThat(span(scanned)).isEqualTo("1-2");
        assertThat(scanned.orElseThrow().changes()).isEqualTo(2);
    }
}
