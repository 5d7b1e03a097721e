package dev.bpftwin.bridge.internal;

import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** What plain Java can read of this machine. */
public final class HostFiles {
    private HostFiles() {}

    /** Tells whether this machine runs Linux. */
    public static boolean isLinux() {
        return System.getProperty("os.name", "").equals("Linux");
    }

    /** Returns the machine, as {@code uname -m} prints it on Linux. */
    public static String architecture() {
        String name = System.getProperty("os.arch", "");
        return name.equals("amd64") ? "x86_64" : name;
    }

    /** Returns a file's contents, if it can be read. */
    public static Optional<byte[]> read(String path) {
        // Plain large reads: files in /proc misreport their size, and a sysctl answers only the first read.
        try (InputStream in = new FileInputStream(path)) {
            ByteArrayOutputStream contents = new ByteArrayOutputStream();
            byte[] chunk = new byte[1 << 16];
            for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
                contents.write(chunk, 0, length);
            }
            return Optional.of(contents.toByteArray());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Returns a file's text, or nothing if it cannot be read. */
    public static String text(String path) {
        return text(read(path));
    }

    /** Does the same for a file that has been read. */
    public static String text(Optional<byte[]> file) {
        return file.isEmpty() ? "" : new String(file.get(), StandardCharsets.UTF_8).strip();
    }
}
