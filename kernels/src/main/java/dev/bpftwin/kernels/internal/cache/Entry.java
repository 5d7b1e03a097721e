package dev.bpftwin.kernels.internal.cache;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.zip.CRC32;

/** A finished folder of a {@link Store}. Its manifest has each file's size and CRC-32, and the maker's own notes. */
public final class Entry {
    private static final String MANIFEST = "manifest.properties";
    private static final String FILE = "file.";

    private final Path folder;
    private final Properties manifest;

    private Entry(Path folder, Properties manifest) {
        this.folder = folder;
        this.manifest = manifest;
    }

    static Optional<Entry> read(Path folder) {
        Properties manifest = new Properties();
        try (Reader in = Files.newBufferedReader(folder.resolve(MANIFEST))) {
            manifest.load(in);
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
        return Long.toString(seal(manifest)).equals(manifest.getProperty("seal"))
                ? Optional.of(new Entry(folder, manifest))
                : Optional.empty();
    }

    static void writeManifest(Path folder, Map<String, String> notes) throws IOException {
        Properties manifest = new Properties();
        manifest.putAll(notes);
        for (Path file : Folders.list(folder)) {
            manifest.setProperty(FILE + file.getFileName(), checksum(file));
        }
        manifest.setProperty("seal", Long.toString(seal(manifest)));
        try (Writer out = Files.newBufferedWriter(folder.resolve(MANIFEST))) {
            manifest.store(out, null);
        }
    }

    /** Covers the manifest itself, which could otherwise lose a line unnoticed. */
    private static long seal(Properties manifest) {
        long sum = 1;
        for (String key : manifest.stringPropertyNames()) {
            if (!key.equals("seal")) {
                sum += (31L * key.hashCode()) + manifest.getProperty(key).hashCode();
            }
        }
        return sum;
    }

    private static String checksum(Path file) throws IOException {
        CRC32 crc = new CRC32();
        long size = 0;
        byte[] chunk = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
                crc.update(chunk, 0, length);
                size += length;
            }
        }
        return size + " " + Long.toHexString(crc.getValue());
    }

    /** Tells whether the files whose names pass {@code needed} are as they were made. */
    public boolean isIntact(Predicate<String> needed) {
        try {
            for (String key : manifest.stringPropertyNames()) {
                if (key.startsWith(FILE)) {
                    String name = key.substring(FILE.length());
                    if (needed.test(name) && !checksum(folder.resolve(name)).equals(manifest.getProperty(key))) {
                        return false;
                    }
                }
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns the name under which the store keeps it. */
    public String key() {
        return folder.getFileName().toString();
    }

    /** Returns where it is. */
    public Path folder() {
        return folder;
    }

    /** Returns one of its files, if it was made with it. */
    public Optional<Path> file(String name) {
        return manifest.containsKey(FILE + name) ? Optional.of(folder.resolve(name)) : Optional.empty();
    }

    /** Returns one of its maker's notes, or the empty string. */
    public String note(String name) {
        return manifest.getProperty(name, "");
    }

    /** Returns the bytes that its files take. */
    public long size() {
        List<Path> files = Folders.list(folder);
        return files.stream().mapToLong(file -> file.toFile().length()).sum();
    }
}
