package dev.bpftwin.matrix.internal.twin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.verifier.KernelBehaviour;
import dev.bpftwin.verifier.ModelKernel;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TwinFileTest {
    @TempDir
    Path folder;

    /** Format 1, spelled out: every later release must open it. */
    private static Map<String, byte[]> formatOne() {
        Map<String, byte[]> parts = new LinkedHashMap<>();
        parts.put("twin", """
                bpftwin twin: 1
                release: 4.18.0-1.vendor
                version: 4.18.0
                architecture: x86_64
                possible CPUs: 4
                lockdown: integrity
                """.getBytes(UTF_8));
        parts.put("modules", new byte[0]);
        parts.put(
                "behaviours", "CPU_V4: present\nMAY_GOTO: absent by date\nFROM_THE_FUTURE: present\n".getBytes(UTF_8));
        parts.put("offers", "map: ARRAY HASH\n".getBytes(UTF_8));
        parts.put("departures", "map ARENA: 1\n".getBytes(UTF_8));
        parts.put("self-check", """
                programs: 9
                wrongly accepted: 0
                other verdicts: 0
                other logs: 0
                unexplained witnesses: 0
                """.getBytes(UTF_8));
        return parts;
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("k.twin"), bytes);
    }

    private static void assertRefused(Path file, String cause) {
        assertThatThrownBy(() -> Target.parse("model:" + file).open())
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    @Test
    void anOlderTwinOpensWithNewerFactsUnknown() throws IOException {
        try (ModelKernel model = (ModelKernel)
                Target.parse("model:" + write(Archive.pack(formatOne()))).open()) {
            assertThat(model.facts().possibleCpus()).isEqualTo(4);
            assertThat(model.facts().lockdown().word()).isEqualTo("integrity");
            assertThat(model.behaviours()).extracting(KernelBehaviour::name).containsExactly("CPU_V4");
            assertThat(model.unknownBehaviours())
                    .extracting(KernelBehaviour::name)
                    .contains("ARENAS")
                    .doesNotContain("MAY_GOTO");
        }
    }

    @Test
    void aTwinNeedsNoSuffixAndCannotBeBooted() throws IOException {
        Path file = Files.write(folder.resolve("customer"), Archive.pack(formatOne()));
        assertThat(Target.parse("model:" + file).approximation().orElseThrow()).contains("this twin's kernel");
        assertThatThrownBy(() -> Target.parse("vm:" + file)).hasMessageContaining("a twin cannot be booted");
    }

    @Test
    void modulesAreLoadedOrLoadable() throws IOException {
        BtfBuilder builder = new BtfBuilder();
        builder.add(new BtfType.Prototype(0, List.of()));
        Btf kernel = builder.build();
        int firstString =
                ByteBuffer.wrap(kernel.bytes()).order(ByteOrder.LITTLE_ENDIAN).getInt(20);
        ByteBuffer split = ByteBuffer.allocate(40).order(ByteOrder.LITTLE_ENDIAN);
        split.putInt(0x0001_eb9f).putInt(24).putInt(0).putInt(12).putInt(12).putInt(4);
        split.putInt(firstString).putInt(12 << 24).putInt(1).put("nat\0".getBytes(UTF_8));
        Map<String, byte[]> parts = formatOne();
        parts.put("btf/vmlinux", kernel.bytes());
        parts.put("btf/nf_nat", split.array());

        parts.put("modules", "nf_nat: loaded\n".getBytes(UTF_8));
        assertThat(TwinFile.read(write(Archive.pack(parts))).facts().modules())
                .extracting(ModuleBtf::name)
                .containsExactly("nf_nat");

        parts.put("modules", "crc: loads crc\nnf_nat: loads crc nf_nat\n".getBytes(UTF_8));
        ModuleCatalog catalog = TwinFile.read(write(Archive.pack(parts)))
                .facts()
                .moduleCatalog()
                .orElseThrow();
        assertThat(catalog.withDependencies(catalog.withType("nat", BtfKind.FUNC)))
                .containsExactly("crc", "nf_nat");
        assertThat(catalog.withSymbol("other")).isEmpty();
    }

    @Test
    void damageIsNamed() throws IOException {
        byte[] whole = Archive.pack(formatOne());
        int parts = new String(whole, ISO_8859_1).indexOf("end");
        for (int length = 0; length < parts; length += 7) {
            assertRefused(write(Arrays.copyOf(whole, length)), "twin");
        }
        byte[] flipped = whole.clone();
        flipped[60] ^= 1;
        assertRefused(write(flipped), "damaged");
        assertRefused(write("hello".getBytes(UTF_8)), "not a twin");

        Map<String, byte[]> other = formatOne();
        other.remove("behaviours");
        assertRefused(write(Archive.pack(other)), "no part 'behaviours'");
        other.put("twin", "bpftwin twin: 2\n".getBytes(UTF_8));
        assertRefused(write(Archive.pack(other)), "format 2");
    }

    @Test
    void anOversizedTwinIsRefused() throws IOException {
        Path file = folder.resolve("k.twin");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("twin"));
            zip.write(new byte[33 << 20]);
        }
        assertRefused(file, "too large");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(1L << 32);
        }
        assertRefused(file, "at most 64 MiB");
    }
}
