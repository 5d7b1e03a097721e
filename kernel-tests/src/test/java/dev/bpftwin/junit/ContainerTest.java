package dev.bpftwin.junit;

import static dev.bpftwin.junit.Fixtures.loop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.matrix.TargetOptions;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testcontainers.DockerClientFactory;

@EnabledIfEnvironmentVariable(
        named = "BPFTWIN_TEST_IMAGE",
        matches = ".+",
        disabledReason = "needs Docker and an image with QEMU, which ./test sets up for root")
@ExtendWith(KernelExtension.class)
class ContainerTest {
    private static final String IMAGE = System.getenv("BPFTWIN_TEST_IMAGE");

    private static int containers() {
        return DockerClientFactory.lazyClient()
                .listContainersCmd()
                .withShowAll(true)
                .exec()
                .size();
    }

    @Test
    void reachesTheEnginesKernel(SharedKernels kernels) {
        TestKernel engine = kernels.get("host", TargetOptions.defaults(), IMAGE);
        assertThat(engine.kernel().facts().release())
                .isEqualTo(DockerClientFactory.instance().getInfo().getKernelVersion());
        engine.assertThat(Fixtures.example("missing_null_check.o")).isRejectedWith("map_value_or_null");
    }

    @Test
    void bootsAVmWhoseContainerEndsAtATimeout() {
        int before = containers();
        TargetOptions options = TargetOptions.defaults().withTimeout(Duration.ofSeconds(2));
        try (Kernel vm = ContainerTargets.vm(IMAGE, "debian/6.1", options).open()) {
            assertThat(containers()).isEqualTo(before + 1);
            assertThat(vm.loadProgram(loop(3).build()).verdict()).isEqualTo(Verdict.ACCEPTED);
            assertThatThrownBy(() -> vm.loadProgram(
                            loop(Integer.MAX_VALUE).log(LogRequest.level(2)).build()))
                    .isInstanceOfSatisfying(
                            KernelUnavailableException.class,
                            e -> assertThat(e.timedOut()).isTrue());
        }
        assertThat(DockerClientFactory.lazyClient().listContainersCmd().exec()).hasSize(before);
    }
}
