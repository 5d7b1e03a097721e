package dev.bpftwin.kernels;

import static dev.bpftwin.kernels.FakeKernels.bytes;
import static dev.bpftwin.kernels.Server.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.PackedTypes;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.rpm.RepoMetadata;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import dev.bpftwin.kernels.internal.source.Query;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts of each kind of archive, with kernels that are made up. */
class DistributionsTest {
    private static final byte[] CONFIG = bytes("CONFIG_HZ=250\nCONFIG_MODULES=y\n");

    @TempDir
    Path folder;

    private final List<String> progress = new CopyOnWriteArrayList<>();
    private String mirror = "";

    private PulledKernels.Pulled open(String name) {
        Query query = ImageNames.query(name);
        URI url = mirror.isEmpty() ? folder.resolve("mirror").toUri() : URI.create(mirror);
        return new PulledKernels(
                        query.distribution(), new TestOptions(folder.resolve("cache"), Optional.of(url), progress::add))
                .open(query, KernelImage.Use.MODEL);
    }

    private String save(String path, byte[] contents) throws IOException {
        Path file = folder.resolve("mirror").resolve(path).normalize();
        Files.createDirectories(file.getParent());
        return Sha256.of(Files.write(file, contents));
    }

    private static byte[] vmlinuz(String release) throws IOException {
        return FakeKernels.vmlinuz(FakeKernels.vmlinux(release, release.replaceFirst("[-+].*", ""), ""), "gz");
    }

    private static void assertWhole(PulledKernels.Pulled pulled, String... modules) {
        assertThat(pulled.image().config().orElseThrow().value("CONFIG_HZ")).hasValue("250");
        assertThat(pulled.image().moduleCatalog().orElseThrow().names()).containsExactlyInAnyOrder(modules);
    }

    private String deb(String name, String version, Map<String, byte[]> files) throws IOException {
        byte[] deb = FakeKernels.deb(files);
        String path = "pool/" + name + ".deb";
        return "Package: " + name + "\nVersion: " + version + "\nFilename: " + path + "\nSize: " + deb.length
                + "\nSHA256: " + save(path, deb) + "\n\n";
    }

    private void suite(String root, String name, String packages) throws IOException {
        String sha256 = save(root + "/dists/" + name + "/main/binary-amd64/Packages", bytes(packages));
        save(root + "/dists/" + name + "/InRelease", bytes(" " + sha256 + " 1 main/binary-amd64/Packages\n"));
    }

    private String ubuntuKernel(String release) throws IOException {
        return deb("linux-image-unsigned-" + release, release, Map.of("./boot/vmlinuz-" + release, vmlinuz(release)))
                + deb(
                        "linux-modules-" + release,
                        release,
                        Map.of(
                                "./boot/config-" + release,
                                CONFIG,
                                "./lib/modules/one.ko",
                                FakeKernels.module(release, "own")));
    }

    @ParameterizedTest
    @CsvSource({
        "Ubuntu/22.04, 5.15.0-100-generic",
        "ubuntu/22.04/6.8, 6.8.0-40-generic",
        "ubuntu/22.04/aws, 6.8.0-1010-aws",
        "ubuntu/22.04/5.15.0-99, 5.15.0-99-generic",
        "ubuntu/22.04/5.15.0-25-generic, 5.15.0-25-generic"
    })
    void ubuntuHasFlavoursAndItsConfigAmongTheModules(String name, String release) throws IOException {
        suite(".", "jammy", ubuntuKernel("5.15.0-25-generic"));
        suite(
                ".",
                "jammy-updates",
                ubuntuKernel("5.15.0-100-generic")
                        + ubuntuKernel("5.15.0-99-generic")
                        + ubuntuKernel("6.8.0-40-generic")
                        + ubuntuKernel("6.8.0-1010-aws"));
        PulledKernels.Pulled pulled = open(name);
        assertThat(pulled.build().name()).isEqualTo("ubuntu/22.04/" + release);
        assertWhole(pulled, "one");
    }

    private String debianKernel(String version) throws IOException {
        return deb(
                "linux-image-" + version + "+deb13-cloud-amd64", version, Map.of("./boot/vmlinuz-6", vmlinuz(version)));
    }

    @Test
    void aNameIsNotPinnedFromAPartialList() throws IOException {
        suite(".", "trixie-backports", debianKernel("6.12.43"));
        suite("../mirror-security", "trixie-security", "");
        Files.writeString(folder.resolve("mirror-security/dists/trixie-security/main/binary-amd64/Packages"), "cut");
        assertThat(open("debian/6.12").build().name()).isEqualTo("debian/6.12.43+deb13");
        assertThat(progress).anyMatch(line -> line.contains("only this once"));
        assertThat(new Store(folder.resolve("cache"), "names").entries()).isEmpty();

        suite("../mirror-security", "trixie-security", "");
        open("debian/6.12");
        assertThat(new Store(folder.resolve("cache"), "names").entries()).hasSize(1);
    }

    @Test
    void aSnapshotOfTheSecurityArchiveHasTheSameTime() throws IOException {
        String packages = debianKernel("6.12.50");
        suite("debian-security/20260101T000000Z", "trixie-security", packages);
        Files.move(folder.resolve("mirror/pool"), folder.resolve("mirror/debian-security/20260101T000000Z/pool"));
        mirror = folder.resolve("mirror").toUri() + "debian/20260101T000000Z/";
        assertThat(open("debian/6.12").build().suite()).isEqualTo("trixie-security");
    }

    private String rpm(String repository, String href, String name, String version, Map<String, byte[]> files)
            throws IOException {
        byte[] rpm = FakeKernels.rpm(files);
        String[] halves = version.split("-", 2);
        String location = href + name + "-" + version + ".rpm";
        return """
                <package type="rpm"><name>%s</name><arch>x86_64</arch><version epoch="0" ver="%s" rel="%s"/>
                <checksum type="sha256" pkgid="YES">%s</checksum><size package="%d"/><location href="%s"/>
                <format><name>not this</name></format></package>
                """.formatted(name, halves[0], halves[1], save(repository + location, rpm), rpm.length, location);
    }

    private void repository(String path, String packages) throws IOException {
        String sha256 = save(
                path + "repodata/p.xml.gz", FakeKernels.pack(bytes("<metadata>" + packages + "</metadata>"), "gz"));
        save(path + "repodata/repomd.xml", bytes("""
                <repomd><revision>1</revision><data type="primary"><checksum type="sha256">%s</checksum>
                <open-checksum type="sha256">0</open-checksum><location href="repodata/p.xml.gz"/></data></repomd>
                """.formatted(sha256)));
    }

    @ParameterizedTest
    @CsvSource({
        "almalinux/9, 9/BaseOS/x86_64/os/",
        "rocky/9.6, 9.6/BaseOS/x86_64/os/",
        "fedora/43, releases/43/Everything/x86_64/os/"
    })
    void aKernelOfRpmsIsItsCoreAndItsModules(String name, String path) throws IOException {
        StringBuilder packages = new StringBuilder();
        for (String version : List.of("5.14.0-570.12.1.el9_6", "5.14.0-70.13.1.el9_0")) {
            String modules = "./lib/modules/" + version + "/";
            packages.append(rpm(path, "Packages/", "kernel", version, Map.of()))
                    .append(rpm(
                            path,
                            "Packages/",
                            "kernel-core",
                            version,
                            Map.of(modules + "vmlinuz", vmlinuz(version), modules + "config", CONFIG)))
                    .append(rpm(
                            path,
                            "Packages/",
                            "kernel-modules-core",
                            version,
                            Map.of(modules + "one.ko", FakeKernels.module(version, "a"))))
                    .append(rpm(
                            path,
                            "Packages/",
                            "kernel-modules",
                            version,
                            Map.of(modules + "two.ko", FakeKernels.module(version, "b"))));
        }
        repository(path, packages.toString());
        assertThat(open(name).build().name()).isEqualTo(name + "/5.14.0-570.12.1.el9_6");
        assertWhole(open(name), "one", "two");
        assertThat(open(name + "/5.14.0-70.13.1.el9_0.x86_64").image().release())
                .isEqualTo("5.14.0-70.13.1.el9_0");
    }

    @Test
    void amazonNamesItsRepositoryInAListAndKeepsPackagesOutsideIt() throws IOException {
        String path = "al2023/core/guids/abc/x86_64/";
        String version = "6.12.40-63.114.amzn2023";
        repository(
                path,
                rpm(
                        path,
                        "../../../../blobstore/",
                        "kernel6.12",
                        version,
                        Map.of("./boot/vmlinuz-6", vmlinuz(version), "./boot/config-6", CONFIG)));
        try (Server server = new Server(exchange -> reply(
                exchange,
                exchange.getRequestHeaders().containsKey("Authorization") ? 200 : 403,
                Files.readAllBytes(
                        Path.of(folder + "/mirror" + exchange.getRequestURI().getPath()))))) {
            save("al2023/core/mirrors/latest/x86_64/mirror.list", bytes("http://" + server.host() + "/" + path + "\n"));
            mirror = "http://me:secret@" + server.host();
            assertWhole(open("amazon/2023/6.12"));
        }
    }

    @Test
    void metadataHasLimits() {
        for (String xml : List.of(
                "<a b=\"" + "x".repeat(5 << 20) + "\"/>",
                "<a>".repeat(100),
                "<!DOCTYPE a [<!ENTITY e SYSTEM \"none\">]><a>&e;</a>")) {
            assertThatThrownBy(() -> RepoMetadata.packages(new ByteArrayInputStream(bytes(xml)), name -> true))
                    .isInstanceOf(BadInputException.class);
        }
    }

    private String blob(String kind, byte[] contents) throws IOException {
        String digest = "sha256:" + save("blob", contents);
        save("v2/ci/kernels/" + kind + "/" + digest, contents);
        return "\"digest\": \"" + digest + "\", \"size\": " + contents.length;
    }

    @Test
    void aRegistryGivesATokenAnIndexAndLayers() throws IOException {
        byte[] lower = FakeKernels.tar(
                Map.of("boot/vmlinuz", vmlinuz("6.1.0"), "lib/modules/6.6.1/one.ko", FakeKernels.module("6.6.1", "a")));
        byte[] upper = FakeKernels.pack(
                FakeKernels.tar(Map.of("boot/vmlinuz", vmlinuz("6.6.1"), "boot/config", CONFIG)), "gz");
        String layers = "{\"layers\": [{" + blob("blobs", lower) + "}, {" + blob("blobs", upper) + "}, {"
                + blob("blobs", FakeKernels.pack(new byte[1024], "gz")) + "}]}";
        String digest = save("v2/ci/kernels/manifests/Stable", bytes("""
                {"manifests": [{"platform": {"os": "linux", "architecture": "arm64"}},
                               {"platform": {"os": "linux", "architecture": "amd64"}, %s}]}
                """.formatted(blob("manifests", bytes(layers)))));
        String name;
        try (Server registry = new Server(exchange -> {
            if (exchange.getRequestURI().toString().startsWith("/token?scope=repository%3Aci%2Fkernels%3Apull")) {
                reply(exchange, 200, bytes("{\"token\": \"t\"}"));
            } else if ("Bearer t".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                reply(
                        exchange,
                        200,
                        Files.readAllBytes(Path.of(
                                folder + "/mirror" + exchange.getRequestURI().getPath())));
            } else {
                reply(exchange, 401, "WWW-Authenticate", "Bearer realm=\"/token\",service=\"here\"");
            }
        })) {
            name = "oci:" + registry.host() + "/ci/kernels";
            assertWhole(open(name + ":Stable"), "one");
        }
        assertThat(open(name + ":Stable").build().version()).hasToString("6.6.1");
        assertThat(open(name + "@sha256:" + digest).image().release()).isEqualTo("6.6.1");
    }

    @Test
    void btfHubPacksTypesInATarFile() throws IOException {
        save("5.4.btf.tar.xz", FakeKernels.pack(FakeKernels.tar(Map.of("5.4.btf", bytes("types"))), "xz"));
        assertThat(PackedTypes.in(folder.resolve("mirror/5.4.btf.tar.xz"))).hasValue(bytes("types"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ubuntu/22",
                "ubuntu/22.04/",
                "ubuntu/22.04/../x",
                "fedora/",
                "rocky/9/x",
                "oci:kernels:6.1",
                "oci:localhost/../x"
            })
    void aMalformedNameIsBadInput(String name) {
        assertThatThrownBy(() -> ImageNames.query(name))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name);
    }
}
