package dev.bpftwin.kernels.internal.oci;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Repository;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** One image, as a list of one build. The list is the image's digest on a line, and then its manifest. */
record OciRepository(OciReference image, Registry registry) implements Repository {
    /** Only the kernel itself tells its version. */
    private static final KernelVersion UNKNOWN = new KernelVersion(0, 0, 0);

    @Override
    public String location() {
        return image.registry();
    }

    @Override
    public List<List<String>> suites() {
        return List.of(List.of(image.reference()));
    }

    @Override
    public String fetchList(String suite, Path scratch) throws IOException {
        Path file = scratch.resolve("manifest");
        Optional<String> platform = fetchManifest(image, file).platform();
        String digest = Manifest.DIGEST + Sha256.of(file);
        if (platform.isPresent()) {
            fetchManifest(image.at(platform.get()), file);
        }
        String list = digest + "\n" + new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        parse(list, suite);
        return list;
    }

    private Manifest fetchManifest(OciReference wanted, Path file) throws IOException {
        registry.fetch("manifests/" + wanted.version(), file, Manifest.MAX_BYTES);
        if (!wanted.isMoving()) {
            Sha256.require(file, wanted.version().substring(Manifest.DIGEST.length()), wanted.reference());
        }
        return new Manifest(Files.readAllBytes(file));
    }

    @Override
    public List<Build> parse(String list, String suite) {
        String[] parts = list.split("\n", 2);
        Manifest manifest = new Manifest(parts[1].getBytes(StandardCharsets.UTF_8));
        return List.of(new Build(Build.OCI, image.at(parts[0]).reference(), UNKNOWN, suite, manifest.layers()));
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        registry.fetch("blobs/" + file.path(), to, file.size());
    }
}
