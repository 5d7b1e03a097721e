package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.ar.ArArchiveInputStream;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Takes the image and the config out of a {@code .deb} or an {@code .rpm}. No name in it is used as a path. */
final class Packages {
    static final int MAX_CONFIG_BYTES = 16 << 20;
    private static final long MAX_CONTENTS_BYTES = 16L << 30;
    private static final int RPM_LEAD_BYTES = 96;
    private static final int RPM_HEADER_MAGIC = 0x8eade801;
    private static final int RPM_INDEX_ENTRY_BYTES = 16;
    private static final String PLACE = "(?:.*/)?(?:boot|lib/modules/[^/]+)/";
    private static final Pattern IMAGE = Pattern.compile(PLACE + "vmlinu[xz](?:-\\d[^/]*|\\.unsigned)?(?<!\\.sig)");
    private static final Pattern CONFIG = Pattern.compile(PLACE + "config(?:-\\d[^/]*)?");

    private final Path image;
    private final Path config;

    /** Names where the two files go. One that is there already is kept. */
    Packages(Path image, Path config) {
        this.image = image;
        this.config = config;
    }

    void readDeb(Path file) throws IOException {
        try (ArArchiveInputStream members = new ArArchiveInputStream(open(file))) {
            for (ArchiveEntry member = members.getNextEntry(); member != null; member = members.getNextEntry()) {
                if (member.getName().startsWith("data.tar")) {
                    try (TarArchiveInputStream tar = new TarArchiveInputStream(contents(members))) {
                        take(tar, TarArchiveEntry::isFile);
                    }
                    return;
                }
            }
        }
        throw new BadInputException("not a Debian package: it has no data.tar");
    }

    void readRpm(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(open(file))) {
            in.skipNBytes(RPM_LEAD_BYTES);
            long signatureBytes = skipRpmHeader(in);
            in.skipNBytes(-signatureBytes & 7);
            skipRpmHeader(in);
            try (CpioArchiveInputStream cpio = new CpioArchiveInputStream(contents(in))) {
                take(cpio, CpioArchiveEntry::isRegularFile);
            }
        }
    }

    private static long skipRpmHeader(DataInputStream in) throws IOException {
        if (in.readInt() != RPM_HEADER_MAGIC) {
            throw new BadInputException("not an RPM package: a header is missing");
        }
        in.skipNBytes(Integer.BYTES);
        long entries = Integer.toUnsignedLong(in.readInt());
        long bytes = (entries * RPM_INDEX_ENTRY_BYTES) + Integer.toUnsignedLong(in.readInt());
        in.skipNBytes(bytes);
        return bytes;
    }

    private <E extends ArchiveEntry> void take(ArchiveInputStream<E> archive, Predicate<E> isFile) throws IOException {
        // Stopping early saves unpacking the modules, which are most of a package.
        while (!Files.exists(image) || !Files.exists(config)) {
            E entry = archive.getNextEntry();
            if (entry == null) {
                return;
            }
            if (("/" + entry.getName() + "/").contains("/../")) {
                throw new BadInputException("the entry " + entry.getName() + " leads outside the package");
            }
            if (!isFile.test(entry) || entry.getSize() == 0) {
                continue;
            }
            if (IMAGE.matcher(entry.getName()).matches() && !Files.exists(image)) {
                Limited.copy(archive, image, Unpacker.MAX_IMAGE_BYTES);
            } else if (CONFIG.matcher(entry.getName()).matches() && !Files.exists(config)) {
                Limited.copy(archive, config, MAX_CONFIG_BYTES);
            }
        }
    }

    private static InputStream open(Path file) throws IOException {
        return new BufferedInputStream(Files.newInputStream(file), Compression.BUFFER_BYTES);
    }

    private static InputStream contents(InputStream packed) throws IOException {
        return new Limited(Compression.unpacked(packed), MAX_CONTENTS_BYTES);
    }
}
