package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The parts of a twin in a ZIP file. The same parts give the same bytes. */
final class Archive {
    private static final int MAX_FILE_BYTES = 64 << 20;
    private static final int MAX_PART_BYTES = 32 << 20;
    private static final int MAX_TOTAL_BYTES = 128 << 20;
    private static final int MAX_PARTS = 16_384;
    private static final byte[] MAGIC = {'P', 'K', 3, 4};
    private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

    /** An empty last part, without which a file that was cut between two parts would pass for whole. */
    private static final String END = "end";

    private Archive() {}

    static boolean startsLikeOne(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        } catch (IOException e) {
            throw TextFiles.problem(file, e);
        }
    }

    /** Refuses what {@link #read} would. */
    static byte[] pack(Map<String, byte[]> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            long total = 0;
            for (Map.Entry<String, byte[]> part : parts.entrySet()) {
                total += part.getValue().length;
                requireWithinLimits(parts.size(), part.getValue().length, total);
                start(zip, part.getKey());
                zip.write(part.getValue());
            }
            start(zip, END);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        requireSmall(bytes.size());
        return bytes.toByteArray();
    }

    private static void start(ZipOutputStream zip, String name) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(NO_TIME);
        zip.putNextEntry(entry);
    }

    /** Reads every part, and checks its checksum. A {@link BadInputException} does not name the file. */
    static Map<String, byte[]> read(Path file) throws IOException {
        requireSmall(Files.size(file));
        Map<String, byte[]> parts = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            long total = 0;
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals(END)) {
                    return parts;
                }
                byte[] part = zip.readNBytes(MAX_PART_BYTES + 1);
                total += part.length + entry.getName().length();
                requireWithinLimits(parts.size() + 1, part.length, total);
                if (parts.put(entry.getName(), part) != null) {
                    throw new BadInputException("the twin is damaged: it has a part twice");
                }
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw new BadInputException("the twin is damaged: " + e.getMessage(), e);
        }
        throw new BadInputException(
                parts.containsKey(TwinFile.HEADER) ? "the twin is damaged: its end is missing" : TwinFile.NOT_A_TWIN);
    }

    private static void requireSmall(long fileBytes) {
        if (fileBytes > MAX_FILE_BYTES) {
            throw new BadInputException("too large for a twin, which has at most " + (MAX_FILE_BYTES >> 20) + " MiB");
        }
    }

    private static void requireWithinLimits(int parts, int partBytes, long totalBytes) {
        if (parts > MAX_PARTS || partBytes > MAX_PART_BYTES || totalBytes > MAX_TOTAL_BYTES) {
            throw new BadInputException("too large for a twin, which has at most " + MAX_PARTS + " parts of up to "
                    + (MAX_PART_BYTES >> 20) + " MiB, and " + (MAX_TOTAL_BYTES >> 20) + " MiB in all");
        }
    }
}
