package dev.bpftwin.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.bridge.internal.LoadableModules;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LocalImages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModulesTest {
    private static final String RELEASE = "6.12.9-test";
    private static final String MODULES = "./lib/modules/" + RELEASE + "/kernel/";
    private static final byte[] IMAGE = FakeKernels.vmlinux(RELEASE, "6.12.9", "");

    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();

    private static Map<String, byte[]> modules() throws IOException {
        return Map.of(
                MODULES + "top-level.ko.xz",
                        FakeKernels.pack(module("shared", "depends=middle,base", "softdep=pre: sum post: base"), "xz"),
                MODULES + "middle.ko.zst", FakeKernels.pack(module("shared", "depends=base"), "zstd"),
                MODULES + "base.ko", module("own", "depends="),
                MODULES + "summer.ko.gz", FakeKernels.pack(module("sum", "alias=sum", "depends=summer"), "gz"),
                MODULES + "foreign.ko", FakeKernels.module("6.1.0", "own"),
                MODULES + "damaged.ko", Arrays.copyOf(module("own"), 100));
    }

    private static byte[] module(String struct, String... information) {
        return FakeKernels.module(RELEASE, struct, information);
    }

    private Path write(String name, byte[] contents) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), contents);
    }

    private Path wholePackage() throws IOException {
        Map<String, byte[]> files = new HashMap<>(modules());
        files.put("./boot/vmlinuz-" + RELEASE, IMAGE);
        files.put("./boot/config-" + RELEASE, FakeKernels.bytes("CONFIG_MODULES=y\n"));
        return write("linux.deb", FakeKernels.deb(files));
    }

    private KernelImage open(Path file) {
        return LocalImages.open(
                file, KernelImage.Use.MODEL, new TestOptions(folder.resolve("cache"), Optional.empty(), progress::add));
    }

    private LoadableModules catalog(Path file) {
        return (LoadableModules) open(file).moduleCatalog().orElseThrow();
    }

    private long unpackings() {
        return progress.stream()
                .filter(line -> line.startsWith("unpacking the modules"))
                .count();
    }

    @Test
    void aPackagesModulesAreIndexedOnceAndOnlyWhenAskedAbout() throws IOException {
        Path file = wholePackage();
        LoadableModules catalog = catalog(file);
        assertThat(unpackings()).isZero();
        assertThat(catalog.names()).containsExactlyInAnyOrder("top_level", "middle", "base", "summer");
        assertThat(catalog.withType("shared", BtfKind.STRUCT)).containsExactly("middle", "top_level");
        assertThat(catalog.withType("shared", BtfKind.UNION)).isEmpty();
        assertThat(catalog.withDependencies(List.of("top_level", "unknown", "summer")))
                .containsExactly("base", "middle", "top_level", "summer");
        assertThat(catalog.softDependencies("top_level")).containsExactly("summer");
        assertThat(catalog.types("base").orElseThrow().find("own", BtfKind.STRUCT))
                .hasValue(2);
        assertThat(catalog(file).contents("middle")).isEqualTo(module("shared", "depends=base"));
        assertThat(unpackings()).isOne();
    }

    @Test
    void aDamagedCopyIsMadeAgain() throws IOException {
        Path file = wholePackage();
        catalog(file).names();
        Files.writeString(
                Folders.list(folder.resolve("cache/v2/modules")).get(1).resolve("base.ko"), "rubbish");
        assertThat(catalog(file).contents("base")).isEqualTo(module("own", "depends="));
    }

    @Test
    void modulesMayBeInAPackageBesideTheImages() throws IOException {
        Path core = write("kernel-core-" + RELEASE + ".rpm", FakeKernels.rpm(Map.of("./boot/vmlinuz-6", IMAGE)));
        assertThat(catalog(core).names()).isEmpty();
        Path beside = write("kernel-modules-" + RELEASE + ".rpm", FakeKernels.rpm(modules()));
        assertThat(catalog(core).names()).contains("base");
        Files.write(beside, Arrays.copyOf(Files.readAllBytes(beside), 120));
        assertThat(open(core).whyNotLoaded("base")).contains("not at hand", beside + ": it is cut short");
    }

    @Test
    void anInstalledImageHasTheModulesOfItsFolder() throws IOException {
        Path image = write("root/boot/vmlinuz", IMAGE);
        assertThat(open(image).moduleCatalog()).isEmpty();
        for (Map.Entry<String, byte[]> module : modules().entrySet()) {
            write("root/" + module.getKey(), module.getValue());
        }
        assertThat(catalog(image).contents("base")).isEqualTo(module("own", "depends="));
        assertThat(folder.resolve("root/" + MODULES + "foreign.ko")).exists();
    }
}
