package dev.bpftwin.kernels;

import static dev.bpftwin.kernels.FakeKernels.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LocalImages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageTest {
    private static final String RELEASE = "6.1.0-9-amd64";
    private static final byte[] VMLINUX = FakeKernels.vmlinux(RELEASE, "6.1.27", "");

    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();

    private KernelOptions options() {
        return new TestOptions(folder.resolve("cache"), Optional.empty(), progress::add);
    }

    private KernelFacts read(byte[] image) throws IOException {
        Files.write(folder.resolve("image"), image);
        return reopen();
    }

    private KernelFacts reopen() {
        return LocalImages.open(folder.resolve("image"), KernelImage.Use.MODEL, options());
    }

    private static void assertIsTheKernel(KernelFacts facts) {
        assertThat(facts.release()).isEqualTo(RELEASE);
        assertThat(facts.version()).hasToString("6.1.27");
        assertThat(facts.btf().orElseThrow().find(FakeKernels.TYPE, BtfKind.INT))
                .isPresent();
    }

    private static String hertz(KernelFacts facts) {
        return facts.config().flatMap(config -> config.value("CONFIG_HZ")).orElse("unknown");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "xz", "zstd", "lz4", "bzip2", "lzma"})
    void readsEachCompression(String compression) throws IOException {
        assertIsTheKernel(read(FakeKernels.vmlinuz(VMLINUX, compression)));
        assertIsTheKernel(read(FakeKernels.pack(VMLINUX, compression)));
    }

    @Test
    void readsPackagesWithTheirConfig() throws IOException {
        byte[] vmlinuz = FakeKernels.vmlinuz(VMLINUX, "gz");
        KernelFacts deb = read(FakeKernels.deb(
                Map.of("./boot/vmlinuz-" + RELEASE, vmlinuz, "./boot/config-" + RELEASE, bytes("CONFIG_HZ=100\n"))));
        assertIsTheKernel(deb);
        assertThat(hertz(deb)).isEqualTo("100");

        KernelFacts rpm = read(FakeKernels.rpm(Map.of(
                "./lib/modules/" + RELEASE + "/.vmlinuz.hmac", bytes("x"),
                "./lib/modules/" + RELEASE + "/vmlinuz", vmlinuz,
                "./lib/modules/" + RELEASE + "/config", bytes("CONFIG_HZ=300\n"))));
        assertIsTheKernel(rpm);
        assertThat(hertz(rpm)).isEqualTo("300");
    }

    @Test
    void prefersTheMostSpecificConfig() throws IOException {
        assertThat(hertz(read(VMLINUX))).isEqualTo("unknown");
        Files.writeString(folder.resolve("config"), "\uFEFFCONFIG_HZ=100\r\n");
        assertThat(hertz(reopen())).isEqualTo("100");
        Files.writeString(folder.resolve("config-" + RELEASE), "CONFIG_HZ=250\n");
        assertThat(hertz(reopen())).isEqualTo("250");
        String embedded = new String(FakeKernels.pack(bytes("CONFIG_HZ=1000\n"), "gz"), ISO_8859_1);
        assertThat(hertz(read(FakeKernels.vmlinux(RELEASE, "6.1.27", "IKCFG_ST" + embedded + "IKCFG_ED"))))
                .isEqualTo("1000");
    }

    @Test
    void unpacksAgainOnlyWhenTheFileOrTheCacheChanged() throws IOException {
        read(VMLINUX);
        reopen();
        assertThat(progress).hasSize(1);
        try (Stream<Path> files = Files.walk(folder.resolve("cache"))) {
            Path btf = files.filter(file -> file.endsWith("btf")).findFirst().orElseThrow();
            Files.write(btf, new byte[(int) Files.size(btf)]);
        }
        assertIsTheKernel(reopen());
        assertThat(read(FakeKernels.vmlinux(RELEASE, "6.1.28", "")).version()).hasToString("6.1.28");
    }

    @Test
    void needsNoWritableCache() throws IOException {
        Files.writeString(folder.resolve("cache"), "a file is in the way");
        assertIsTheKernel(read(VMLINUX));
    }

    @Test
    void saysWhatIsWrongWithAFile() throws IOException {
        assertRefused(new byte[0], "not an x86-64 vmlinuz");
        assertRefused(Arrays.copyOf(VMLINUX, 100), "cut short");
        assertRefused(Arrays.copyOf(FakeKernels.vmlinuz(VMLINUX, "xz"), 1100), "cut short");
        assertRefused(FakeKernels.pack(bytes("some text"), "gz"), "not an ELF file");
        assertRefused(FakeKernels.vmlinux("none", "", ""), "no \"Linux version\" banner");
        assertRefused(FakeKernels.deb(Map.of("./usr/share/doc/x", bytes("x"))), "holds no kernel image");
        assertRefused(FakeKernels.deb(Map.of("./boot/config-6.1", new byte[17 << 20])), "limit of 16 MiB");
    }

    @Test
    void refusesAPackageThatLeadsOutsideItself() throws IOException {
        assertRefused(FakeKernels.deb(Map.of("../escape", bytes("x"))), "leads outside the package");
        assertRefused(FakeKernels.rpm(Map.of("./boot/../../escape", bytes("x"))), "leads outside the package");
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files).noneMatch(file -> file.endsWith("escape"));
        }
    }

    private void assertRefused(byte[] image, String cause) {
        assertThatThrownBy(() -> read(image))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(folder.resolve("image").toString(), cause);
    }

    @Test
    void vmlinuxWithoutAnEntryPointIsNotBooted() throws IOException {
        Path file = Files.write(folder.resolve("image"), VMLINUX);
        assertThatThrownBy(() ->
                        LocalImages.open(file, KernelImage.Use.BOOT, options()).bootFile())
                .hasMessageContaining("CONFIG_PVH");
    }

    @Test
    void damageGivesOnlyTypedErrors() throws IOException {
        Map<String, byte[]> files = Map.of("./boot/vmlinuz-6.1", FakeKernels.vmlinuz(VMLINUX, "gz"));
        Random random = new Random(1);
        int refused = 0;
        for (byte[] whole : List.of(
                VMLINUX,
                FakeKernels.vmlinuz(VMLINUX, "lz4"),
                FakeKernels.vmlinuz(VMLINUX, "zstd"),
                FakeKernels.deb(files),
                FakeKernels.rpm(files))) {
            for (int i = 0; i < 100; i++) {
                byte[] damaged = whole.clone();
                for (int n = 0; n < 8; n++) {
                    damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                }
                try {
                    read(damaged);
                } catch (BadInputException expected) {
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(100);
    }
}
