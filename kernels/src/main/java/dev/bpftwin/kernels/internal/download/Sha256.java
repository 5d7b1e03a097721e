package dev.bpftwin.kernels.internal.download;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The checksum that every archive lists. */
public final class Sha256 {
    private Sha256() {}

    public static String of(Path file) throws IOException {
        try (InputStream plain = Files.newInputStream(file);
                DigestInputStream in = new DigestInputStream(plain, MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    public static void require(Path file, String sha256, String what) throws IOException {
        if (!of(file).equals(sha256)) {
            throw new KernelUnavailableException(
                    Urls.withoutPassword(what)
                            + " does not have the SHA-256 that the archive lists, so it was not kept; try again, "
                            + "or another mirror",
                    null);
        }
    }
}
