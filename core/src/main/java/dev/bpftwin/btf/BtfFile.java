package dev.bpftwin.btf;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a blob from a file. */
final class BtfFile {
    private static final int MAX_BYTES = 64 << 20;

    /** The JDK reads through a buffer of the size asked for, and one this small stays in the CPU's cache. */
    private static final int CHUNK = 64 << 10;

    private BtfFile() {}

    static byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            long size = Files.size(file);
            if (size > MAX_BYTES) {
                throw new BadInputException("larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
            }
            byte[] bytes = new byte[(int) size];
            for (int at = 0; at < size; ) {
                int length = in.read(bytes, at, Math.min(CHUNK, bytes.length - at));
                if (length < 0) {
                    throw new BadInputException("shorter than its stated size");
                }
                at += length;
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException("no such file", e);
        } catch (IOException e) {
            throw new BadInputException("cannot be read: " + e, e);
        }
    }
}
