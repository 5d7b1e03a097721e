package dev.bpftwin.bridge.internal;

import static dev.bpftwin.junit.Fixtures.orSkip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.kernels.internal.vm.StubFiles;
import dev.bpftwin.matrix.TargetOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Looks inside a guest. The two series have the two layouts of the symbol tables, and the two kinds of log. */
class GuestTest {
    @ParameterizedTest
    @ValueSource(strings = {"debian/6.1", "debian/6.18"})
    void imageHasTheFactsOfItsRunningKernel(String name, @TempDir Path folder) throws IOException {
        TargetOptions options = TargetOptions.defaults();
        String qemu = orSkip(Qemu::find).toString();
        String stub = orSkip(() -> StubFiles.program(options)).toString();
        KernelImage image = orSkip(ImageNames.find(name, KernelImage.Use.BOOT, options));
        Path initramfs = Files.write(folder.resolve("initramfs"), StubFiles.initramfs());
        List<String> command =
                Qemu.command(stub, qemu, image.bootFile().toString(), initramfs.toString(), false, Lockdown.NONE);
        StubMachine guest = StubMachine.connect(name, ProcessLink.start(command), options.timeout());
        try (MachineKernel kernel = new MachineKernel(guest, null)) {
            KernelFacts running = kernel.facts();
            assertThat(image.release()).isEqualTo(running.release());
            assertThat(image.version()).isEqualTo(running.version());
            assertThat(image.possibleCpus()).isEqualTo(running.possibleCpus());
            assertThat(image.btf().orElseThrow().bytes())
                    .isEqualTo(running.btf().orElseThrow().bytes());
            assertThat(running.modules()).isEmpty();
            assertSameSymbols(
                    image.symbols().orElseThrow(),
                    guest.readFile("/proc/kallsyms").orElseThrow());
            assertLogOutgrowsItsFirstBuffer(guest);
        }
    }

    private static void assertSameSymbols(KernelSymbols decoded, byte[] kallsyms) {
        KernelSymbols listed = new SymbolTable(kallsyms);
        List<String> names = new String(kallsyms, UTF_8)
                .lines()
                .filter(line -> !line.endsWith("]"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
        assertThat(names).hasSizeGreaterThan(50_000);
        assertThat(names.stream().filter(symbol -> !decoded.address(symbol).equals(listed.address(symbol))))
                .isEmpty();
    }

    private static void assertLogOutgrowsItsFirstBuffer(Machine guest) {
        ProgramLoad load = Fixtures.loop(100).build();
        LoggedCall call = LoggedCall.perform(
                guest, () -> Calls.loadProgram(load), LoggedCall.Fields.PROGRAM, LogRequest.level(2), 128);
        assertThat(call.result()).isPositive();
        assertThat(call.log().text()).startsWith("func#0").contains("processed 202 insns");
    }
}
