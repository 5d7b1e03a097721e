package dev.bpftwin.junit;

import static dev.bpftwin.junit.Fixtures.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.loader.LoadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class ExtensionTest {
    private static final List<Kernel> seen = new ArrayList<>();

    @BeforeEach
    void forget() {
        seen.clear();
    }

    /** Run only through the test kit: Surefire leaves nested classes out. */
    static class Sample {
        @KernelTest
        void first(Kernel kernel) {
            seen.add(kernel);
        }

        @KernelTest
        void second(TestKernel kernel) {
            seen.add(kernel.kernel());
        }
    }

    static class Closing {
        @KernelTest({"host", "host"})
        void closes(Kernel kernel) {
            kernel.loadProgram(Fixtures.loop(1).build()).close();
            kernel.close();
        }
    }

    static class Unavailable {
        /** There is no Vagrantfile in this folder. */
        @KernelTest("vagrant:no-such-machine")
        void neverRuns(Kernel kernel) {
            seen.add(kernel);
        }
    }

    private static Events run(Class<?> tests, Map<String, String> parameters) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectClass(tests))
                .configurationParameters(parameters)
                .execute()
                .testEvents();
    }

    @Test
    void runsEachTestOnEachKernelAndSharesThem() {
        Events tests = run(Sample.class, Map.of("bpftwin.targets", "model:6.1, model:6.18,"));
        assertThat(tests.succeeded().map(event -> event.getTestDescriptor().getDisplayName()))
                .containsExactly("model:6.1", "model:6.18", "model:6.1", "model:6.18");
        assertThat(seen.stream()
                        .distinct()
                        .map(kernel -> kernel.facts().version().series()))
                .containsExactly("6.1", "6.18");
    }

    /** Takes the shared host only so as to be skipped where there is none. */
    @KernelTest("host")
    void closesKernelsAtTheEndAndReopensThoseThatATestClosed() {
        run(Sample.class, Map.of("bpftwin.targets", "host")).assertStatistics(tests -> tests.succeeded(2));
        assertThatIllegalStateException()
                .isThrownBy(() -> seen.get(0).loadProgram(Fixtures.loop(1).build()));
        run(Closing.class, Map.of()).assertStatistics(tests -> tests.succeeded(2));
    }

    @Test
    void unavailableKernelSkipsOrFails() {
        run(Unavailable.class, Map.of("bpftwin.unavailable", "skip")).assertStatistics(tests -> tests.aborted(1));
        run(Unavailable.class, Map.of("bpftwin.unavailable", "fail")).assertStatistics(tests -> tests.failed(1));
        run(Sample.class, Map.of("bpftwin.targets", "nonsense", "bpftwin.unavailable", "skip"))
                .assertStatistics(tests -> tests.failed(2));
        assertThat(seen).isEmpty();
    }

    @KernelTest(Fixtures.VM_6_18)
    void assertionsHoldAndFailWithTheLog(TestKernel kernel) {
        ProgramsAssert good = kernel.assertThat(example("xdp_filter.o"));
        ProgramsAssert bad = kernel.assertThat(example("missing_null_check.o"));
        good.isAccepted().isWithinInstructions(1000);
        bad.isRejected().isRejectedWith("invalid mem access");
        assertThatThrownBy(bad::isAccepted)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(
                        "missing_null_check.o/", "on vm:debian/6.18", "EACCES", "map_value_or_null", "processed");
        assertThatThrownBy(() -> bad.isRejectedWith("back-edge")).hasMessageContaining("back-edge");
        assertThatThrownBy(() -> bad.isWithinInstructions(1000)).hasMessageContaining("but is rejected");
        assertThatThrownBy(good::isRejected).hasMessageContaining("should be rejected");
        assertThatThrownBy(() -> good.isWithinInstructions(2)).hasMessageContaining("within 2 instructions");
        assertThatThrownBy(() -> good.program("absent")).hasMessageContaining("has no program absent");
    }

    @KernelTest(Fixtures.VM_6_18)
    void modelIsThatOfTheKernel(TestKernel kernel) {
        kernel.assertThat(example("xdp_filter.o")).agreesWithModel().hasSameLogAsModel();
    }

    @KernelTest("model:6.18")
    void aFileTakesOptions(TestKernel kernel) {
        LoadOptions unknownFlag = LoadOptions.builder().programFlags(1 << 30).build();
        kernel.assertThat(example("xdp_filter.o"), LoadOptions.DEFAULT).isAccepted();
        kernel.assertThat(example("xdp_filter.o"), unknownFlag).isRejectedWith("EINVAL");
    }

    @KernelTest("model:4.19")
    void undecidedSatisfiesNothing(TestKernel kernel) {
        ProgramsAssert programs = kernel.assertThat(example("xdp_filter.o"));
        assertThatThrownBy(programs::isAccepted).hasMessageContaining("undecided");
        assertThatThrownBy(programs::isRejected).hasMessageContaining("undecided");
        assertThatThrownBy(programs::agreesWithModel).hasMessageContaining("undecided");
    }
}
