package dev.bpftwin.kernels;

import static dev.bpftwin.kernels.FakeKernels.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.debian.DebianRange;
import dev.bpftwin.kernels.internal.image.CachedModules;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import dev.bpftwin.kernels.internal.source.PulledKernels.Pulled;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a small archive in a folder. */
class DebianKernelsTest {
    private static final byte[] CONFIG = bytes("CONFIG_HZ=250\nCONFIG_MODULES=y\n");

    @TempDir
    Path folder;

    private final List<String> progress = new CopyOnWriteArrayList<>();
    private KernelOptions options;
    private PulledKernels cache;

    @BeforeEach
    void makeArchive() throws Exception {
        suite("bookworm", image("6.1.0-9", "6.1.27"), image("6.1.0-10", "6.1.27"), image("6.1.0-8", "6.1.25"));
        suite(
                "trixie-backports",
                image("6.18.5+deb13", "6.18.5"),
                image("6.18.15+deb13", "6.18.15"),
                publish("image", "7.3.4+deb13", "7.3.4", Map.of()),
                publish(
                        "modules",
                        "7.3.4+deb13",
                        "7.3.4",
                        Map.of("./usr/lib/modules/7.3.4/one.ko", FakeKernels.module("7.3.4", "own"))),
                publish("base", "7.3.4+deb13", "7.3.4", Map.of("./boot/config-7.3.4", CONFIG)),
                publish(
                        "binary",
                        "7.3.4+deb13",
                        "7.3.4",
                        Map.of("./usr/lib/modules/7.3.4/vmlinuz", vmlinuz("7.3.4", "7.3.4"))));
        suite("sid", image("7.4.1+deb14", "7.4.1"));
        options = options(folder.resolve("debian").toUri());
        cache = new PulledKernels("debian", options);
    }

    private KernelOptions options(URI mirror) {
        return new TestOptions(folder.resolve("cache"), Optional.of(mirror), progress::add);
    }

    private Pulled pull(String name) {
        return new PulledKernels("debian", options).pull(BuildQuery.parse(name), Duration.ofMinutes(5));
    }

    private static byte[] vmlinuz(String release, String version) throws IOException {
        return FakeKernels.vmlinuz(FakeKernels.vmlinux(release, version, ""), "gz");
    }

    private String image(String release, String version) throws Exception {
        return publish(
                "image",
                release,
                version,
                Map.of("./boot/vmlinuz-6", vmlinuz(release, version), "./boot/config-6", CONFIG));
    }

    private String publish(String kind, String release, String version, Map<String, byte[]> files) throws Exception {
        byte[] deb = FakeKernels.deb(files);
        String path = "pool/" + kind + "-" + release + ".deb";
        return "Package: linux-" + kind + "-" + release + "-cloud-amd64\nVersion: " + version + "-1\nFilename: " + path
                + "\nSize: " + deb.length + "\nSHA256: " + save(path, deb) + "\n\n";
    }

    private void suite(String name, String... paragraphs) throws Exception {
        byte[] index = FakeKernels.pack(bytes("Package: other\nVersion: 1\n\n" + String.join("", paragraphs)), "gz");
        String path = "main/binary-amd64/Packages.gz";
        String sha256 = save("dists/" + name + "/" + path, index);
        save("dists/" + name + "/InRelease", bytes("SHA256:\n " + sha256 + " " + index.length + " " + path + "\n"));
    }

    private String save(String path, byte[] contents) throws Exception {
        Path file = folder.resolve("debian").resolve(path);
        Files.createDirectories(file.getParent());
        Files.write(file, contents);
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(contents));
    }

    private KernelFacts facts(String name) {
        return cache.open(BuildQuery.parse(name), KernelImage.Use.MODEL).image();
    }

    private long downloads() {
        return progress.stream().filter(line -> line.startsWith("pulling")).count();
    }

    @Test
    void aNameMeansItsNewestBuild() {
        assertThat(pull("debian/6.1").build().name()).isEqualTo("debian/6.1.0-10");
        assertThat(pull(" Debian/6.1.25 ").build().name()).isEqualTo("debian/6.1.0-8");
        assertThat(pull("6.1.0-9-cloud-amd64").build().name()).isEqualTo("debian/6.1.0-9");
        assertThat(pull("debian/sid").build().name()).isEqualTo("debian/7.4.1+deb14");
        assertThat(cache.pulled()).hasSize(4);
        assertThatThrownBy(() -> pull("debian/6.5"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("It has the series 6.1, 6.18, 7.3");
        assertThatThrownBy(() -> pull("debian/../6.1")).isInstanceOf(BadInputException.class);
    }

    @Test
    void modulesMayBeInAPackageOfTheirOwn() {
        assertThat(facts("debian/7.3").moduleCatalog().orElseThrow().names()).containsExactly("one");
        cache.remove(cache.pulled().get(0));
        assertThat(new Store(options.cache(), CachedModules.SHELF).entries()).isEmpty();
    }

    @Test
    void anEntryWithoutModulesOpensAsItIsAndGetsThemAtTheNextPull() {
        Entry whole = pull("debian/7.3").entry();
        new Store(options.cache(), "debian").obtain(whole.key(), entry -> false, old -> {
            for (String file : List.of("kernel", "btf", "config")) {
                Files.copy(whole.folder().resolve(file), old.resolve(file));
            }
            return Stream.of("release", "version", "suite", "listed", "sha256")
                    .collect(Collectors.toMap(note -> note, whole::note));
        });
        assertThat(facts("debian/7.3").moduleCatalog()).isEmpty();
        assertThat(facts("debian/7.3").whyNotLoaded("one")).contains("bpftwin kernels pull debian/7.3.4+deb13");
        assertThat(downloads()).isOne();
        pull("debian/7.3");
        assertThat(facts("debian/7.3").moduleCatalog().orElseThrow().names()).containsExactly("one");
    }

    @Test
    void imageAndConfigMayBeInTwoPackages() {
        assertThat(facts("debian/7.3").config().orElseThrow().value("CONFIG_HZ"))
                .hasValue("250");
    }

    @Test
    void aPulledNameKeepsItsMeaningOffline() throws IOException {
        pull("debian/6.18.5");
        assertThat(facts("debian/6.18").version()).hasToString("6.18.15");
        Folders.delete(folder.resolve("debian"));
        progress.clear();
        assertThat(facts("debian/6.18").version()).hasToString("6.18.15");
        assertThat(facts("debian/6.18.5+deb13").version()).hasToString("6.18.5");
        assertThat(progress).isEmpty();
    }

    @Test
    void aListedBuildThatIsGoneIsPassedOver() throws IOException {
        Files.delete(folder.resolve("debian/pool/image-6.18.15+deb13.deb"));
        assertThat(pull("debian/6.18").build().name()).isEqualTo("debian/6.18.5+deb13");
        assertThat(progress).anyMatch(line -> line.contains("lists debian/6.18.15+deb13, but"));
        assertThatThrownBy(() -> pull("debian/6.18.15"))
                .isInstanceOf(KernelUnavailableException.class)
                .hasMessageContainingAll("lists debian/6.18.15, but no longer has its files", "not found");
    }

    @Test
    void aSearchStartsAtTheNewestBuildThatIsNotGone() throws IOException {
        Files.delete(folder.resolve("debian/pool/image-6.18.15+deb13.deb"));
        assertThat(DebianRange.toSearch("6.18", "7.3", options))
                .containsExactly("debian/6.18.5+deb13", "debian/6.18.15+deb13", "debian/7.3.4+deb13");
        assertThat(DebianRange.toSearch("6.18.15", "7.3", options))
                .containsExactly("debian/6.18.15+deb13", "debian/7.3.4+deb13");
    }

    @Test
    void aWrongChecksumLeavesNothing() throws Exception {
        save("pool/image-6.18.15+deb13.deb", bytes("cut"));
        assertThatThrownBy(() -> pull("debian/6.18"))
                .isInstanceOf(KernelUnavailableException.class)
                .hasMessageContaining("SHA-256");
        assertThat(cache.pulled()).isEmpty();
    }

    @Test
    void anInterruptedPullAndADamagedFileAreMadeGood() throws IOException {
        Path shelf = folder.resolve("cache/v2/debian");
        Files.writeString(
                Files.createDirectories(shelf.resolve(".6.18.15+deb13.part")).resolve("config"), "half");
        assertThat(cache.pulled()).isEmpty();
        Path config = pull("debian/6.18").entry().folder().resolve("config");
        assertThat(config).hasBinaryContent(CONFIG);
        Files.writeString(config, "CONFIG_HZ=999\n");
        assertThat(facts("debian/6.18").config().orElseThrow().value("CONFIG_HZ"))
                .hasValue("250");
        assertThat(downloads()).isEqualTo(2);
    }

    @Test
    void concurrentPullsDownloadOnce() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        Callable<Pulled> pull = () -> pull("debian/6.18");
        try {
            for (Future<Pulled> pulled : threads.invokeAll(List.of(pull, pull, pull, pull))) {
                assertThat(pulled.get().build().name()).isEqualTo("debian/6.18.15+deb13");
            }
        } finally {
            threads.shutdown();
        }
        assertThat(downloads()).isEqualTo(1);
    }

    @Test
    void listsBuildsBetweenTwoWithoutPulling() {
        assertThat(DebianRange.between("6.1.25", "debian/7.3", options))
                .containsExactly(
                        "debian/6.1.0-8",
                        "debian/6.1.0-10",
                        "debian/6.18.5+deb13",
                        "debian/6.18.15+deb13",
                        "debian/7.3.4+deb13");
        assertThat(DebianRange.between("6.18", "6.1", options))
                .containsExactly("debian/6.18.15+deb13", "debian/6.18.5+deb13", "debian/6.1.0-10");
        assertThat(downloads()).isZero();
    }

    @Test
    void aRemoteMirrorMustBeSignedByDebian() throws IOException {
        assumeTrue(
                Tool.find("gpgv").isPresent()
                        && Files.exists(Path.of("/usr/share/keyrings/debian-archive-keyring.gpg")),
                "needs gpgv and debian-archive-keyring");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] body =
                    Files.readAllBytes(Path.of(folder + exchange.getRequestURI().getPath()));
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try {
            URI mirror = URI.create("http://localhost:" + server.getAddress().getPort() + "/debian");
            options = options(mirror);
            assertThatThrownBy(() -> pull("debian/sid")).hasMessageContaining("is not signed by a key");
        } finally {
            server.stop(0);
        }
    }
}
