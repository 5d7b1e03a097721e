package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.download.Downloader;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.download.Urls;
import dev.bpftwin.kernels.internal.source.Build;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A mirror of an apt archive, read without apt. */
public final class PlainArchive implements Archive {
    private static final int MAX_RELEASE_BYTES = 16 << 20;

    /** Who signs an archive. */
    public enum Publisher {
        DEBIAN("debian-archive-keyring"),
        UBUNTU("ubuntu-archive-keyring");

        private final String keys;

        Publisher(String keys) {
            this.keys = keys;
        }

        Path keyring() {
            return Path.of("/usr/share/keyrings", keys + ".gpg");
        }
    }

    private final String mirror;
    private final Publisher publisher;
    private final Consumer<String> progress;
    private final AtomicBoolean warned = new AtomicBoolean();

    public PlainArchive(String mirror, Publisher publisher, Consumer<String> progress) {
        this.mirror = Urls.mirror(mirror);
        this.publisher = publisher;
        this.progress = progress;
    }

    @Override
    public String location() {
        return Urls.withoutPassword(mirror);
    }

    @Override
    public Path fetchIndex(String suite, Path folder) throws IOException {
        Path release = folder.resolve("InRelease");
        download(suite, "dists/" + suite + "/InRelease", release, MAX_RELEASE_BYTES);
        String checksums = Files.readString(signedText(release, suite), StandardCharsets.ISO_8859_1);
        for (String ending : List.of(".xz", ".gz", "")) {
            String name = "main/binary-amd64/Packages" + ending;
            Matcher listed = Pattern.compile("(?m)^ ([0-9a-f]{64}) +\\d+ " + Pattern.quote(name) + "$")
                    .matcher(checksums);
            if (listed.find()) {
                Path index = folder.resolve("Packages");
                download(suite, "dists/" + suite + "/" + name, index, PackageIndex.MAX_BYTES);
                Sha256.require(index, listed.group(1), "the list of " + suite);
                return index;
            }
        }
        throw new KernelUnavailableException(suite + " at " + location() + " lists no amd64 packages", null);
    }

    /** Returns the part that is signed. A folder on this machine is as trusted as any image named by its path. */
    private Path signedText(Path release, String suite) {
        if (Urls.isFile(mirror)) {
            return release;
        }
        Optional<Signatures> checker = Signatures.find(publisher.keyring());
        if (checker.isEmpty()) {
            if (!warned.getAndSet(true)) {
                progress.accept("warning: without " + publisher.keyring()
                        + " and gpgv or sqv, only checksums are checked, " + "not the archive's signature");
            }
            return release;
        }
        Path text = release.resolveSibling("Release");
        if (!checker.get().verify(publisher.keyring(), release, text)) {
            throw new KernelUnavailableException(
                    suite + " at " + location() + " is not signed by a key in " + publisher.keyring(), null);
        }
        return text;
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        download(suite, file.path(), to, file.size());
    }

    private void download(String suite, String path, Path to, long limit) throws IOException {
        String root = publisher == Publisher.DEBIAN ? Archive.root(mirror, suite) : mirror;
        new Downloader(System.getenv()).fetch(root + "/" + path, to, limit);
    }
}
