package dev.bpftwin.matrix.snapshot;

import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static dev.bpftwin.junit.Fixtures.example;
import static dev.bpftwin.junit.Fixtures.orSkip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.compare.Agreement;
import dev.bpftwin.matrix.compare.Compare;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import dev.bpftwin.verifier.ModelKernel;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealSnapshotTest {
    private static final int TAINT_WARN = 1 << 9;

    @Test
    void aSnapshotLeavesNoWarningAndPredictsItsKernel(@TempDir Path folder) throws IOException {
        String name = System.getProperty("bpftwin.target", VM_6_18);
        Subject vm = Subject.of(Target.parse(name));
        Subject watched = new Subject(caller -> watchedForWarnings(vm.as(caller)), line -> {});
        Twin twin = orSkip(() -> new Survey(watched, ModelKernel.referenceVersions(), true).run());
        Path file = folder.resolve("debian.twin");
        twin.write(file);

        assertThat(twin.shortfall()).isEmpty();
        TwinFile read = TwinFile.read(file);
        assertThat(read.measurements().departures()).isEmpty();
        assertThat(read.measurements().behaviours()).isEqualTo(Models.dated(read.facts()));
        try (Stream<Path> files = Files.list(example(""))) {
            List<Path> objects =
                    files.filter(object -> object.toString().endsWith(".o")).toList();
            assertThat(Compare.DEFAULT
                            .run(
                                    Workload.builder().files(objects).build(),
                                    Target.parse(name),
                                    Target.parse("model:" + file))
                            .agreements())
                    .isNotEmpty()
                    .noneMatch(row -> row.differs() || row.level() == Agreement.Level.NO_ANSWER);
        }
    }

    private static Kernel watchedForWarnings(Kernel kernel) {
        return (Kernel) Proxy.newProxyInstance(
                Kernel.class.getClassLoader(), new Class<?>[] {Kernel.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("close")) {
                        try {
                            return method.invoke(kernel, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    }
                    try (kernel) {
                        byte[] taint = ((MachineKernel) kernel)
                                .machine()
                                .readFile("/proc/sys/kernel/tainted")
                                .orElseThrow();
                        assertThat(Integer.parseInt(new String(taint, StandardCharsets.US_ASCII).strip()) & TAINT_WARN)
                                .isZero();
                        return null;
                    }
                });
    }
}
