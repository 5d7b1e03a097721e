package dev.bpftwin.generated;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.LogRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A short campaign with fixed seeds, and the reduced programs on which longer ones once found the model wrong. */
class GeneratedProgramsTest {
    private static final Path FINDINGS = Path.of("src", "test", "resources", "findings");

    private final List<Campaign.Disagreement> disagreements = new ArrayList<>();

    private Campaign campaign(TestKernel kernel) {
        return new Campaign(kernel.kernel(), kernel.model(), disagreements::add);
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void generatedProgramsAsRoot(TestKernel kernel) throws IOException {
        Campaign campaign = campaign(kernel);
        campaign.generate(0, 300, true);
        assertThat(campaign.accepted).isBetween(90, 270);
        campaign.mutate(Originals.in(Path.of("..", "examples"), kernel.model()), 0, 100);
        repeatFindings(campaign);
        assertThat(disagreements).isEmpty();
    }

    @KernelTest(
            value = {VM_6_1, VM_6_12, VM_6_18},
            capabilities = "none")
    void generatedProgramsWithoutPrivilege(TestKernel kernel) throws IOException {
        Campaign campaign = campaign(kernel);
        campaign.generate(1_000, 200, false);
        assertThat(campaign.accepted).isBetween(60, 180);
        repeatFindings(campaign);
        assertThat(disagreements).isEmpty();
    }

    private static void repeatFindings(Campaign campaign) throws IOException {
        try (Stream<Path> files = Files.list(FINDINGS)) {
            for (Path file : files.sorted().toList()) {
                List<Assembly> finding = List.of(Assembler.assemble(Files.readString(file)));
                campaign.compare(finding, 0, LogRequest.VERBOSE);
                campaign.compare(finding, 0, LogRequest.BASIC);
            }
        }
    }
}
