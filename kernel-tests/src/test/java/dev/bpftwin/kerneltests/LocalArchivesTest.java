package dev.bpftwin.kerneltests;

import static dev.bpftwin.junit.Fixtures.EXIT;
import static dev.bpftwin.junit.Fixtures.orSkip;
import static dev.bpftwin.junit.Fixtures.program;
import static dev.bpftwin.junit.Fixtures.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Publishes one of Debian's kernels with each distribution's own tools, and then pulls and boots it. */
class LocalArchivesTest {
    @TempDir
    static Path folder;

    private final HttpClient client = HttpClient.newHttpClient();

    @BeforeAll
    static void unpackKernel() {
        String name = Fixtures.VM_6_1.substring("vm:".length());
        Path entry = orSkip(() -> new KernelCache(TargetOptions.defaults()).pull(name))
                .folder()
                .orElseThrow();
        shell("dpkg-deb", """
                dpkg-deb --fsys-tarfile "$ENTRY/package" | tar -x ./boot
                mv boot/vmlinuz-* vmlinuz && mv boot/config-* config
                """, Map.of("ENTRY", entry.toString()));
    }

    private static void shell(String tool, String script, Map<String, String> variables) {
        assumeTrue(Tool.find(tool).isPresent(), "needs " + tool);
        Tool.Result result = Tool.run(
                Duration.ofMinutes(5), List.of("sh", "-ec", "cd \"$0\"\n" + script, folder.toString()), variables);
        assertThat(result.succeeded()).as(result.output()).isTrue();
    }

    private static void assertBoots(String name, String mirror) {
        TargetOptions options = TargetOptions.defaults()
                .withCache(folder.resolve("cache"))
                .withMirror(folder.resolve(mirror).toUri());
        try (Kernel kernel = Target.parse("vm:" + name, options).open();
                Outcome outcome = kernel.loadProgram(program(set(0, 0), EXIT).build())) {
            assertThat(outcome.verdict()).isEqualTo(Verdict.ACCEPTED);
            assertThat(kernel.facts().config().orElseThrow().isBuiltIn("CONFIG_BPF_SYSCALL"))
                    .isTrue();
        }
        assertThat(new KernelCache(options).pulled(name)).hasSize(1);
    }

    @Test
    void anArchiveLikeUbuntus() {
        shell("apt-ftparchive", """
                suite=dists/noble-updates
                mkdir -p ubuntu/pool ubuntu/$suite/main/binary-amd64
                for pair in image-unsigned:vmlinuz modules:config; do
                    name=linux-${pair%:*}-6.8.0-31-generic
                    mkdir -p -m 755 $name/DEBIAN $name/boot
                    cp ${pair#*:} $name/boot/${pair#*:}-6.8.0-31-generic
                    printf 'Package: %s\\nVersion: 6.8.0-31.31\\nArchitecture: amd64\\nMaintainer: test\\nDescription: test\\n' \\
                        $name >$name/DEBIAN/control
                    dpkg-deb -Znone --build $name ubuntu/pool/$name.deb
                done
                cd ubuntu
                apt-ftparchive packages pool | gzip >$suite/main/binary-amd64/Packages.gz
                apt-ftparchive release $suite >Release && mv Release $suite/InRelease
                """, Map.of());
        assertBoots("ubuntu/24.04", "ubuntu");
    }

    @Test
    void anRpmRepository() throws IOException {
        assumeTrue(Tool.find("rpmbuild").isPresent(), "needs rpmbuild");
        Files.writeString(folder.resolve("kernel.spec"), """
                Name: kernel-core
                Version: 5.14.0
                Release: 570.el9
                Summary: A kernel & its <config>
                License: GPL-2.0
                AutoReqProv: no
                %description
                %install
                install -D -t %{buildroot}/lib/modules/5.14.0-570.el9.x86_64 %{here}/vmlinuz %{here}/config
                %files
                /lib/modules
                """);
        shell("createrepo_c", """
                repository=$PWD/alma/9/BaseOS/x86_64/os
                rpmbuild -bb --target x86_64 -D "here $PWD" -D "_topdir $PWD/rpm" -D "_rpmdir $repository/Packages" \\
                    -D '_binary_payload w1.zstdio' -D '__os_install_post %{nil}' kernel.spec
                createrepo_c "$repository"
                """, Map.of());
        assertBoots("almalinux/9", "alma");
    }

    @Test
    void aContainerRegistry() throws Exception {
        shell("docker-registry", """
                mkdir -p layer/boot && cp vmlinuz config layer/boot
                tar -C layer -c boot | gzip -1 >layer.tar.gz
                printf '{"architecture": "amd64", "os": "linux"}' >image.json
                """, Map.of());
        String host;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            host = "127.0.0.1:" + free.getLocalPort();
        }
        Path settings = Files.writeString(
                folder.resolve("registry.yml"),
                "version: 0.1\nhttp: {addr: '" + host + "'}\nstorage: {filesystem: {rootdirectory: '"
                        + folder.resolve("registry") + "'}}\n");
        Process registry = new ProcessBuilder("docker-registry", "serve", settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("registry.log").toFile())
                .start();
        try {
            URI repository = URI.create("http://" + host + "/v2/cilium/ci-kernels/");
            String type = "application/vnd.oci.image.manifest.v1+json";
            String manifest = """
                    {"schemaVersion": 2, "mediaType": "%s",
                     "config": {"mediaType": "application/vnd.oci.image.config.v1+json", %s},
                     "layers": [{"mediaType": "application/vnd.oci.image.layer.v1.tar+gzip", %s}]}
                    """.formatted(type, push(repository, "image.json"), push(repository, "layer.tar.gz"));
            send(HttpRequest.newBuilder(repository.resolve("manifests/6.1"))
                    .header("Content-Type", type)
                    .PUT(BodyPublishers.ofString(manifest)));
            assertBoots("oci:" + host + "/cilium/ci-kernels:6.1", "none");
        } finally {
            registry.destroyForcibly().waitFor();
        }
    }

    private String push(URI repository, String name) throws Exception {
        Path file = folder.resolve(name);
        String digest = "sha256:" + Sha256.of(file);
        String upload = send(HttpRequest.newBuilder(repository.resolve("blobs/uploads/"))
                        .POST(BodyPublishers.noBody()))
                .headers()
                .firstValue("Location")
                .orElseThrow();
        send(HttpRequest.newBuilder(repository.resolve(upload + "&digest=" + digest))
                .PUT(BodyPublishers.ofFile(file)));
        return "\"digest\": \"" + digest + "\", \"size\": " + Files.size(file);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        for (int attempt = 0; ; attempt++) {
            try {
                HttpResponse<String> response = client.send(request.build(), BodyHandlers.ofString());
                assertThat(response.statusCode()).as(response.body()).isBetween(200, 299);
                return response;
            } catch (ConnectException starting) {
                if (attempt == 300) {
                    throw starting;
                }
                Thread.sleep(200);
            }
        }
    }
}
