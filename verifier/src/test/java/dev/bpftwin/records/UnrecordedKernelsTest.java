package dev.bpftwin.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ForwardingFacts;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.Suite;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.verifier.internal.release.Coverage;
import dev.bpftwin.verifier.internal.release.Series;
import dev.bpftwin.witnesses.internal.script.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the records can tell about the models of kernels that have none. */
class UnrecordedKernelsTest {
    private static final String FAULT = "the model failed";

    /**
     * A newer kernel is what a vendor would get by backporting much to an older one. Under the older name the model may
     * be undecided, but a verdict that it does give must be the recorded one.
     */
    @Test
    void aVendorsDefiniteVerdictHoldsWhateverWasBackported() {
        KernelRecord real = record("6.18.15");
        List<String> wrong = new ArrayList<>();
        List<Answer> answers = ask(real, "6.12.0-1.el10.x86_64", List.of("areas", Suite.WITNESSES), (each, answer) -> {
            if (!isUndecided(answer) && !hasVerdict(real.entries().get(each.name()), answer)) {
                wrong.add(each + " " + answer.name() + " " + answer.result());
            }
        });
        // That one is refused by a map update, which has no way to be undecided.
        assertThat(wrong).isSubsetOf("witnesses/hooks.txt NO_EXTENSIONS_IN_PROGRAM_ARRAYS accepted");
        assertThat(answers).noneMatch(answer -> answer.log().contains(FAULT));
        assertThat(answers.stream().filter(UnrecordedKernelsTest::isUndecided).count())
                .isBetween(1L, answers.size() / 4L);
    }

    static List<String> uncheckedSeries() {
        return Series.ALL.stream()
                .filter(series -> Coverage.isModelled(series.lastKnown()))
                .map(Series::toString)
                .filter(series -> !ModelKernel.series().contains(series))
                .toList();
    }

    /** Each has a mix of facts that no recorded kernel has. It borrows the types of an older one, as it has all those. */
    @ParameterizedTest
    @MethodSource("uncheckedSeries")
    void theRulesBearTheFactsOfEverySeries(String series) {
        KernelVersion version = ModelKernel.versionOf(series);
        KernelRecord types = record(version.compareTo(KernelVersion.parse("6.12")) < 0 ? "6.1.195" : "6.12.122");
        assertThat(ask(types, version.toString(), List.of(Suite.WITNESSES), (each, answer) -> {}))
                .hasSizeGreaterThan(200)
                .filteredOn(answer -> answer.log().contains(FAULT))
                .isEmpty();
    }

    private static List<Answer> ask(
            KernelRecord record, String release, List<String> groups, BiConsumer<Case, Answer> observer) {
        List<Answer> all = new ArrayList<>();
        for (Case each : record.cases()) {
            if (groups.contains(each.group()) && !each.name().equals("areas/limits")) {
                try (ModelKernel model = ModelKernel.of(
                        renamed(record.facts(), release), each.caller().capabilities())) {
                    for (Answer answer : each.run(model, record.facts())) {
                        observer.accept(each, answer);
                        all.add(answer);
                    }
                }
            }
        }
        return all;
    }

    /** The loader has no errno for a program whose map or BTF was undecided. */
    private static boolean isUndecided(Answer answer) {
        return answer.result().equals(Answer.UNDECIDED) || answer.result().equals(Errno.name(0));
    }

    private static boolean hasVerdict(Entry entry, Answer answer) {
        String name = answer.name() + " ";
        return entry.marks().stream()
                .anyMatch(
                        mark -> mark.startsWith(name) && mark.startsWith(name + Answer.ACCEPTED) == answer.accepted());
    }

    private static KernelRecord record(String version) {
        return KernelRecord.all().stream()
                .filter(record -> record.facts().version().toString().equals(version))
                .findFirst()
                .orElseThrow();
    }

    private static KernelFacts renamed(KernelFacts facts, String release) {
        return new ForwardingFacts(facts) {
            @Override
            public String release() {
                return release;
            }

            @Override
            public KernelVersion version() {
                return KernelVersion.parse(release);
            }
        };
    }
}
