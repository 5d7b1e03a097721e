package dev.bpftwin.kerneltests.tables;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.ModelKernel;
import java.util.List;
import java.util.Set;

/** Holds the model's tables against real kernels. {@code -Dbpftwin.grids=full} runs every case, and not a sample. */
class TablesTest {
    private static final boolean FULL = "full".equals(System.getProperty("bpftwin.grids"));

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void modelAgreesOnEveryGrid(TestKernel vm) {
        check(vm, Grid.values());
    }

    @KernelTest(value = VM_6_12, capabilities = "bpf,net_admin")
    void modelAgreesWithoutPerfmon(TestKernel vm) {
        check(vm, Grid.HELPERS, Grid.CONTEXTS);
    }

    @KernelTest(VM_6_18)
    void gridNoticesAModelOfAnotherCaller(TestKernel vm) {
        Set<Capability> fewer = Set.of(Capability.BPF, Capability.NET_ADMIN);
        try (ModelKernel wrong = ModelKernel.of(vm.kernel().facts(), fewer);
                Twins twins = new Twins(vm.kernel(), wrong)) {
            twins.restart(Grid.HELPERS.oneIn);
            Grid.HELPERS.run(twins);
            assertThat(twins.disagreements()).isNotEmpty();
        }
    }

    private static void check(TestKernel vm, Grid... grids) {
        try (Twins twins = new Twins(vm.kernel(), vm.model())) {
            assertSoftly(softly -> {
                for (Grid grid : grids) {
                    twins.restart(FULL ? 1 : grid.oneIn);
                    grid.run(twins);
                    List<String> found = twins.disagreements();
                    softly.assertThat(found.stream().limit(5).toList())
                            .as("%s has %d disagreements", grid, found.size())
                            .isEmpty();
                    softly.assertThat(twins.accepted() + twins.rejected())
                            .as("programs of %s", grid)
                            .isPositive();
                }
            });
        }
    }
}
