package dev.bpftwin.kerneltests.records;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.grids.Grid;
import dev.bpftwin.suite.objects.Scenarios;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.List;
import java.util.stream.Stream;

/**
 * Holds the model against real kernels where that takes more of their types than a record has. {@code
 * -Dbpftwin.grids=full} runs every case of every grid, and {@code -Dbpftwin.rounds=N} more random objects and every hook.
 */
class WholeTypesTest {
    private static final boolean FULL = "full".equals(System.getProperty("bpftwin.grids"));

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void grids(TestKernel vm) {
        hold(
                vm,
                FULL
                        ? Stream.of(Grid.values())
                                .map(grid -> grid.whole(Caller.ROOT))
                                .toList()
                        : List.of(Grid.STRUCTS.sample(Caller.ROOT), Grid.HOOKS.sample(Caller.ROOT)));
    }

    @KernelTest(value = VM_6_12, capabilities = "bpf,net_admin")
    void gridsWithoutPerfmon(TestKernel vm) {
        hold(
                vm,
                FULL
                        ? List.of(Grid.HELPERS.whole(Caller.NETWORK), Grid.CONTEXTS.whole(Caller.NETWORK))
                        : List.of(Grid.HELPERS.sample(Caller.NETWORK)));
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void objects(TestKernel vm) {
        hold(vm, Scenarios.unrecorded(Integer.getInteger("bpftwin.rounds", 1)));
    }

    @KernelTest(VM_6_18)
    void aGridNoticesAModelOfAnotherCaller(TestKernel vm) {
        try (ModelKernel wrong = ModelKernel.of(vm.kernel().facts(), Caller.NETWORK.capabilities())) {
            assertThat(differences(Grid.RETURNS.sample(Caller.ROOT), vm.kernel(), wrong))
                    .isNotEmpty();
        }
    }

    private static void hold(TestKernel vm, List<Case> cases) {
        assertSoftly(softly -> cases.forEach(each -> softly.assertThat(differences(each, vm.kernel(), vm.model()))
                .as("%s", each)
                .isEmpty()));
    }

    private static List<String> differences(Case each, Kernel kernel, Kernel model) {
        List<Answer> real = each.run(kernel, kernel.facts());
        assertThat(real.stream().map(Answer::accepted).distinct())
                .as("verdicts of %s", each)
                .hasSize(2);
        return Case.differences(real, each.run(model, kernel.facts())).stream()
                .limit(5)
                .toList();
    }
}
