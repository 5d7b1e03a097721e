package sample;

import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import java.nio.file.Path;

class FilterTest {
    private static final Path OBJECTS = Path.of(System.getProperty("objects"));

    @KernelTest({"vm:debian/6.1", "vm:debian/6.12", "model:6.18"})
    void filterLoadsWithinItsBudget(TestKernel kernel) {
        kernel.assertThat(OBJECTS.resolve("xdp_filter.o")).isAccepted().isWithinInstructions(1000);
    }

    @KernelTest({"vm:debian/6.1", "vm:debian/6.12"})
    void missingCheckIsCaughtAsTheModelSays(TestKernel kernel) {
        kernel.assertThat(OBJECTS.resolve("missing_null_check.o"))
                .isRejectedWith("invalid mem access 'map_value_or_null'")
                .agreesWithModel();
    }
}
