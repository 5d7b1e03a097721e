package dev.bpftwin.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.KernelFacts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a stored cache, and an archive that lists builds but has no files. Pulling is tested in {@code kernels}. */
class KernelCacheTest {
    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();
    private TargetOptions options;
    private KernelCache cache;

    @BeforeEach
    void listTwoBuilds() throws Exception {
        Path suite = folder.resolve("debian/dists/bookworm");
        Path index = Files.createDirectories(suite.resolve("main/binary-amd64")).resolve("Packages.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(index))) {
            out.write((listed("6.1.0-8", "6.1.25") + listed("6.1.0-9", "6.1.27")).getBytes(UTF_8));
        }
        byte[] sha256 = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(index));
        Files.writeString(
                suite.resolve("InRelease"),
                "SHA256:\n " + HexFormat.of().formatHex(sha256) + " " + Files.size(index) + " "
                        + suite.relativize(index) + "\n");
        options = TargetOptions.defaults()
                .withCache(folder.resolve("cache"))
                .withMirror(folder.resolve("debian").toUri())
                .withProgress(progress::add);
        cache = new KernelCache(options);
    }

    private static String listed(String release, String version) {
        return "Package: linux-image-" + release + "-cloud-amd64\nVersion: " + version
                + "-1\nFilename: pool/absent.deb\nSize: 1\nSHA256: " + "0".repeat(64) + "\n\n";
    }

    /** The stored folder is as release 0.1.0 lays a cache out. It must never be written again. */
    private void restoreCache() throws IOException {
        FileUtils.copyDirectory(
                Path.of("src/test/resources/stored-cache").toFile(),
                folder.resolve("cache").toFile());
    }

    private KernelFacts facts(String target) {
        return Target.parse(target, options).open().facts();
    }

    @Test
    void aCacheOfAnEarlierReleaseIsUsedAsItIs() throws IOException {
        restoreCache();
        KernelFacts facts = facts("model:debian/6.1");
        assertThat(facts.release()).isEqualTo("6.1.0-9-cloud-amd64");
        assertThat(facts.version()).hasToString("6.1.27");
        assertThat(facts.config().orElseThrow().value("CONFIG_HZ")).hasValue("250");
        assertThat(facts.btf().orElseThrow().type(1).name()).isEqualTo("only_type");
        assertThat(facts.symbols().orElseThrow().address("jiffies")).hasValue(0xffffffff82000040L);
        assertThat(progress).isEmpty();
        assertThat(cache.pull("debian/6.1.0-9").suite()).isEqualTo("bookworm");
        assertThat(progress).noneMatch(line -> line.startsWith("pulling"));
    }

    @Test
    void aSeriesBorrowsTheTypesOfAPulledImage() throws IOException {
        assertThat(facts("model:6.1").missingBtfAdvice().orElseThrow()).contains("bpftwin kernels pull debian/6.1");
        assertThat(folder.resolve("cache")).doesNotExist();
        restoreCache();
        assertThat(facts("model:6.1").btf()).isPresent();
        assertThat(facts("model:6.1").missingBtfAdvice()).isEmpty();
        assertThat(cache.remove("debian/6.1")).hasSize(1);
        assertThat(facts("model:6.1").btf()).isEmpty();
    }

    @Test
    void clearingEmptiesTheCache() throws IOException {
        restoreCache();
        assertThat(cache.buildsBetween("6.1.25", "6.1")).containsExactly("debian/6.1.0-8", "debian/6.1.0-9");
        assertThat(cache.available("6.1"))
                .extracting(build -> build.folder().isPresent())
                .containsExactly(false, true);
        cache.clear();
        assertThat(cache.pulled()).isEmpty();
    }
}
