package dev.bpftwin.hosttests;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveOutputStream;
import org.apache.commons.compress.archivers.cpio.CpioConstants;

/** Writes a guest's files, all readable and executable. It is not compressed, as an emulator would pay to undo that. */
final class Initramfs implements AutoCloseable {
    private static final int MODE = 0x1ed;
    private static final Pattern SYSTEM_LIBRARY = Pattern.compile("(?m)\\s(/(?:usr/)?lib\\S+) \\(0x");

    private final CpioArchiveOutputStream archive;
    private final Set<Path> written = new HashSet<>();

    Initramfs(Path file) throws IOException {
        archive = new CpioArchiveOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    }

    /** Adds a file, or a folder with all that is in it. */
    void add(String name, Path source) throws IOException {
        if (!Files.isDirectory(source)) {
            put(Path.of(name), CpioConstants.C_ISREG, Files.readAllBytes(source));
            return;
        }
        try (Stream<Path> children = Files.list(source)) {
            for (Path child : children.toList()) {
                add(name + "/" + child.getFileName(), child);
            }
        }
    }

    /** Adds the shared libraries that some of this machine's programs need. */
    void addLibrariesOf(List<Path> binaries) throws IOException {
        Matcher library = SYSTEM_LIBRARY.matcher(Tools.run(Tools.program("ldd"), binaries));
        for (String path :
                library.results().map(found -> found.group(1)).distinct().toList()) {
            add(path.replaceFirst("^(/usr)?/", ""), Path.of(path));
        }
    }

    private void put(Path name, int type, byte[] contents) throws IOException {
        if (!written.add(name)) {
            return;
        }
        if (name.getParent() != null) {
            put(name.getParent(), CpioConstants.C_ISDIR, new byte[0]);
        }
        CpioArchiveEntry entry = new CpioArchiveEntry(name.toString(), contents.length);
        entry.setMode(type | MODE);
        archive.putArchiveEntry(entry);
        archive.write(contents);
        archive.closeArchiveEntry();
    }

    @Override
    public void close() throws IOException {
        archive.close();
    }
}
