package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.ar.ArArchiveInputStream;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads the files of a {@code .deb}, an {@code .rpm}, or a tar file such as a layer of a container image. */
final class Packages {
    private static final long MAX_CONTENTS_BYTES = 16L << 30;
    private static final int RPM_LEAD_BYTES = 96;
    private static final int RPM_HEADER_MAGIC = 0x8eade801;
    private static final int RPM_INDEX_ENTRY_BYTES = 16;
    private static final int EMPTY_TAR_BYTES = 1024;
    private static final String DEB_MAGIC = "!<arch>\n";
    private static final String RPM_MAGIC = "\355\253\356\333";

    /** Is shown each regular file that is not empty. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean visit(String path, InputStream contents) throws IOException;
    }

    private Packages() {}

    static boolean isPackage(Path file) throws IOException {
        return startsWith(file, DEB_MAGIC) || startsWith(file, RPM_MAGIC) || isTar(file);
    }

    static void read(Path file, Visitor visitor) throws IOException {
        if (startsWith(file, RPM_MAGIC)) {
            readRpm(file, visitor);
        } else if (startsWith(file, DEB_MAGIC)) {
            readDeb(file, visitor);
        } else {
            try (InputStream in = open(file)) {
                readTar(in, visitor);
            }
        }
    }

    /** A layer that changes nothing has only the two blocks of zeros that end any tar file. */
    private static boolean isTar(Path file) throws IOException {
        try (InputStream in = open(file)) {
            byte[] head;
            try (InputStream contents = Compression.unpacked(in)) {
                head = contents.readNBytes(EMPTY_TAR_BYTES + 1);
            } catch (IOException | BadInputException e) {
                return false;
            }
            return TarArchiveInputStream.matches(head, head.length) || Arrays.equals(head, new byte[EMPTY_TAR_BYTES]);
        }
    }

    private static void readTar(InputStream packed, Visitor visitor) throws IOException {
        try (TarArchiveInputStream tar = new TarArchiveInputStream(contents(packed))) {
            take(tar, TarArchiveEntry::isFile, visitor);
        }
    }

    private static boolean startsWith(Path file, String magic) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(magic.length()), StandardCharsets.ISO_8859_1).equals(magic);
        }
    }

    private static void readDeb(Path file, Visitor visitor) throws IOException {
        try (ArArchiveInputStream members = new ArArchiveInputStream(open(file))) {
            for (ArchiveEntry member = members.getNextEntry(); member != null; member = members.getNextEntry()) {
                if (member.getName().startsWith("data.tar")) {
                    readTar(members, visitor);
                    return;
                }
            }
        }
        throw new BadInputException("not a Debian package: it has no data.tar");
    }

    private static void readRpm(Path file, Visitor visitor) throws IOException {
        try (DataInputStream in = new DataInputStream(open(file))) {
            in.skipNBytes(RPM_LEAD_BYTES);
            long signatureBytes = skipRpmHeader(in);
            in.skipNBytes(-signatureBytes & 7);
            skipRpmHeader(in);
            try (CpioArchiveInputStream cpio = new CpioArchiveInputStream(contents(in))) {
                take(cpio, CpioArchiveEntry::isRegularFile, visitor);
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

    private static <E extends ArchiveEntry> void take(
            ArchiveInputStream<E> archive, Predicate<E> isFile, Visitor visitor) throws IOException {
        for (E entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
            if (("/" + entry.getName() + "/").contains("/../")) {
                throw new BadInputException("the entry " + entry.getName() + " leads outside the package");
            }
            if (isFile.test(entry) && entry.getSize() != 0 && !visitor.visit(entry.getName(), archive)) {
                return;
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
