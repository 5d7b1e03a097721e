package dev.bpftwin.generated;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A short campaign, which goes through the loader where the recorded seeds do not. */
class GeneratedProgramsTest {
    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void generatedProgramsAndMutants(TestKernel kernel) throws IOException {
        List<Campaign.Disagreement> disagreements = new ArrayList<>();
        Campaign campaign = new Campaign(kernel.kernel(), kernel.model(), disagreements::add);
        campaign.generate(0, 50, true);
        assertThat(campaign.accepted).isBetween(15, 45);
        campaign.mutate(Originals.in(Path.of("..", "examples"), kernel.model()), 0, 100);
        assertThat(disagreements).isEmpty();
    }
}
