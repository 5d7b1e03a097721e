package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ReadOptions;
import dev.bpftwin.matrix.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's cilium/ebpf and tc load objects of ours in a VM, and the kernel tells them what it tells us. */
class OtherLoadersTest {
    private static final String KERNEL = "debian/6.12.122";
    private static final Path DEBIANS_GO_LIBRARIES = Path.of("/usr/share/gocode");

    @TempDir
    Path folder;

    @Test
    void getTheSameLogsAsWeDo() throws IOException {
        Path forCilium = Tools.object("peers/for_cilium");
        Path forTc = Tools.object("peers/for_tc");
        String console = Guest.of(KERNEL).boot(initramfs(forCilium, forTc), List.of());
        List<ProgramResult> ours = new ArrayList<>();
        try (Kernel kernel = Target.parse("vm:" + KERNEL).open()) {
            ours.addAll(check(kernel, forCilium, Conventions.CILIUM, 2));
            ours.addAll(check(kernel, forTc, Conventions.IPROUTE2, 1));
        }
        assertThat(ours).hasSize(3);
        for (ProgramResult result : ours) {
            String log = withoutAddresses(result.outcome().orElseThrow().log().text());
            assertThat(log).contains("(95) exit", "\nprocessed ");
            assertThat(withoutAddresses(Guest.part(console, result.program().name())))
                    .contains(log);
        }
    }

    private static List<ProgramResult> check(Kernel kernel, Path object, Conventions loader, int level) {
        return Loader.on(kernel)
                .check(
                        ObjectSpec.read(object, ReadOptions.of(loader)),
                        LoadOptions.builder().log(LogRequest.level(level)).build());
    }

    private static String withoutAddresses(String log) {
        return log.replaceAll("0xffff\\p{XDigit}{12}", "ADDRESS");
    }

    private Path initramfs(Path... objects) throws IOException {
        Path tc = Path.of(Tools.program("tc"));
        Path file = folder.resolve("initramfs");
        try (Initramfs files = new Initramfs(file)) {
            files.add("init", Tools.RESOURCES.resolve("peers/init"));
            files.add("bin/busybox", Path.of(Tools.program("busybox")));
            files.add("load", buildGoProgram());
            files.add("tc", tc);
            files.addLibrariesOf(List.of(tc));
            for (Path object : objects) {
                files.add(object.getFileName().toString(), object);
            }
        }
        return file;
    }

    private Path buildGoProgram() {
        assumeTrue(
                Files.isDirectory(DEBIANS_GO_LIBRARIES.resolve("src/github.com/cilium/ebpf")),
                "needs the package golang-github-cilium-ebpf-dev");
        Path program = folder.resolve("load");
        Tools.run(
                List.of(
                        "env",
                        "GO111MODULE=off",
                        "CGO_ENABLED=0",
                        "GOPATH=" + DEBIANS_GO_LIBRARIES,
                        "GOCACHE=" + folder.resolve("cache")),
                List.of(Tools.program("go"), "build", "-o", program),
                Tools.RESOURCES.resolve("peers/load.go"));
        return program;
    }
}
