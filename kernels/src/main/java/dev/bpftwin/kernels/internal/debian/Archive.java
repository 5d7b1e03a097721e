package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * A way to Debian's archive. A method throws {@link KernelUnavailableException} if the archive fails it, whose cause
 * is a {@link java.io.FileNotFoundException} if the mirror lacks the file.
 */
interface Archive {
    /** Where {@code debian-archive-keyring} puts its keys. */
    Path KEYRING = Path.of("/usr/share/keyrings/debian-archive-keyring.gpg");

    /** Returns the mirror that was named, or else the one that apt uses. */
    static Archive of(KernelOptions options) {
        return options.mirror()
                .map(Object::toString)
                .or(() -> Optional.ofNullable(System.getenv("BPFTWIN_MIRROR")).filter(url -> !url.isBlank()))
                .<Archive>map(url -> new PlainArchive(url.strip(), options.progress()))
                .orElseGet(AptArchive::find);
    }

    /** Returns the mirror's URL, without any password. */
    String location();

    /** Returns the suites that this machine is set up for. */
    default List<String> configuredSuites() {
        return List.of();
    }

    /** Fetches a suite's list of amd64 packages, packed or not, into an empty folder. */
    Path fetchIndex(String suite, Path folder) throws IOException;

    /** Fetches a package. The caller checks it. */
    void fetch(String suite, Build.PackageFile file, Path to) throws IOException;

    /** Security updates are an archive of their own, beside the main one. */
    static String root(String mirror, String suite) {
        return mirror.replaceFirst("/+$", "") + (suite.endsWith("-security") ? "-security" : "");
    }

    static String withoutPassword(String text) {
        return text.replaceAll("://[^/@\\s]*@", "://");
    }

    static void requireChecksum(Path file, String sha256, String what) throws IOException {
        try (InputStream plain = Files.newInputStream(file);
                DigestInputStream in = new DigestInputStream(plain, MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            if (!HexFormat.of().formatHex(in.getMessageDigest().digest()).equals(sha256)) {
                throw new KernelUnavailableException(
                        what + " does not have the SHA-256 that the archive lists, so it was not kept; try again, "
                                + "or another mirror",
                        null);
            }
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
