package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.image.Limited;
import dev.bpftwin.kernels.internal.process.Tool;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A mirror that the user named, read without apt. */
final class PlainArchive implements Archive {
    private static final int PATIENCE_MILLIS = 60_000;
    private static final int MAX_RELEASE_BYTES = 16 << 20;
    private static final Pattern URL = Pattern.compile("(?i)(?:https?://[^/\\s]|file:/)\\S*");

    private final String mirror;
    private final Consumer<String> progress;
    private final AtomicBoolean warned = new AtomicBoolean();

    PlainArchive(String mirror, Consumer<String> progress) {
        if (!URL.matcher(mirror).matches()) {
            throw new BadInputException(
                    "the mirror '" + Archive.withoutPassword(mirror) + "' is not an http:, https: or file: URL");
        }
        this.mirror = mirror;
        this.progress = progress;
    }

    @Override
    public String location() {
        return Archive.withoutPassword(mirror);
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
                Archive.requireChecksum(index, listed.group(1), "the list of " + suite);
                return index;
            }
        }
        throw new KernelUnavailableException(suite + " at " + location() + " lists no amd64 packages", null);
    }

    /** Returns the part that Debian signed. A folder on this machine is as trusted as any image named by its path. */
    private Path signedText(Path release, String suite) {
        if (mirror.regionMatches(true, 0, "file:", 0, "file:".length())) {
            return release;
        }
        if (!Files.exists(KEYRING) || Tool.find("gpgv").isEmpty()) {
            if (!warned.getAndSet(true)) {
                progress.accept("warning: without gpgv and debian-archive-keyring, only checksums are checked, "
                        + "not Debian's signature");
            }
            return release;
        }
        Path text = release.resolveSibling("Release");
        Tool.Result check = Tool.run(
                Duration.ofMinutes(1),
                List.of(
                        "gpgv",
                        "--status-fd=1",
                        "--keyring",
                        KEYRING.toString(),
                        "--output",
                        text.toString(),
                        release.toString()));
        // A suite is signed with several keys, and gpgv fails if an older keyring lacks any of them.
        List<String> status = check.output().lines().toList();
        if (status.stream().noneMatch(line -> line.startsWith("[GNUPG:] GOODSIG "))
                || status.stream().anyMatch(line -> line.startsWith("[GNUPG:] BADSIG "))) {
            throw new KernelUnavailableException(
                    suite + " at " + location() + " is not signed by a key in " + KEYRING, null);
        }
        return text;
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        download(suite, file.path(), to, file.size());
    }

    private void download(String suite, String path, Path to, long limit) throws IOException {
        String url = Archive.root(mirror, suite) + "/" + path;
        try {
            URLConnection connection = URI.create(url).toURL().openConnection();
            connection.setConnectTimeout(PATIENCE_MILLIS);
            connection.setReadTimeout(PATIENCE_MILLIS);
            try (InputStream in = connection.getInputStream()) {
                Limited.copy(in, to, limit);
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (IOException | IllegalArgumentException | BadInputException e) {
            String cause = e instanceof FileNotFoundException
                    ? "not found"
                    : e instanceof BadInputException ? "larger than it should be" : e.toString();
            throw new KernelUnavailableException(Archive.withoutPassword("cannot fetch " + url + ": " + cause), e);
        }
    }
}
