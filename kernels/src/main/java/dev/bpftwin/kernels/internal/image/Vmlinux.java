package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.bridge.internal.Banner;
import dev.bpftwin.kernel.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** An x86-64 kernel as an ELF file. Only the sections in use are read, since debug information can be gigabytes. */
final class Vmlinux implements AutoCloseable {
    private static final int HEADER_BYTES = 64;
    private static final int SECTION_BYTES = 64;
    private static final int X86_64 = 62;
    private static final int MAX_SECTION_BYTES = 128 << 20;
    private static final int MAX_BANNER_BYTES = 1024;
    /** A note's type, {@code XEN_ELFNOTE_PHYS32_ENTRY}, and its owner. */
    private static final String PVH_NOTE = "\22\0\0\0Xen\0";

    private final RandomAccessFile file;
    private final Map<String, Section> sections = new HashMap<>();
    private final byte[] rodata;

    private record Section(long address, long offset, long size) {}

    private Vmlinux(RandomAccessFile file) throws IOException {
        this.file = file;
        ByteBuffer header = read(0, HEADER_BYTES);
        if (header.get(4) != 2 || header.get(5) != 1 || header.getShort(18) != X86_64) {
            throw new BadInputException("not an x86-64 kernel: it is an ELF file for another machine");
        }
        int count = header.getChar(60);
        int namesIndex = header.getChar(62);
        if (namesIndex >= count) {
            throw new BadInputException("not a kernel: it has no section names");
        }
        ByteBuffer table = read(header.getLong(40), (long) count * SECTION_BYTES);
        byte[] names = contents(section(table, namesIndex));
        for (int i = 0; i < count; i++) {
            sections.putIfAbsent(text(names, table.getInt(i * SECTION_BYTES), 32), section(table, i));
        }
        rodata = contents(required(".rodata"));
    }

    static Vmlinux open(Path path) throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        try {
            return new Vmlinux(file);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    Banner banner() {
        String start = "Linux version ";
        for (int at = find(rodata, start, 0); at >= 0; at = find(rodata, start, at + 1)) {
            Optional<Banner> banner = Banner.parse(text(rodata, at, MAX_BANNER_BYTES));
            if (banner.isPresent()) {
                return banner.get();
            }
        }
        throw new BadInputException("not a kernel: it has no \"Linux version\" banner");
    }

    Optional<byte[]> btf() throws IOException {
        Section section = sections.get(".BTF");
        return section == null || section.size == 0 ? Optional.empty() : Optional.of(contents(section));
    }

    /** Returns the config that {@code CONFIG_IKCONFIG=y} embeds. */
    Optional<byte[]> config() throws IOException {
        int at = find(rodata, "IKCFG_ST\37\213", 0);
        int end = at < 0 ? -1 : find(rodata, "IKCFG_ED", at);
        if (end < 0) {
            return Optional.empty();
        }
        int start = at + "IKCFG_ST".length();
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(rodata, start, end - start))) {
            return Optional.of(new Limited(in, Unpacker.MAX_CONFIG_BYTES).readAllBytes());
        }
    }

    /** Returns what {@code /proc/kallsyms} would list with the kernel at the address it was linked for. */
    Optional<Map<String, Long>> symbols() {
        return Kallsyms.decode(rodata, required(".rodata").address, required(".text").address);
    }

    /** Tells whether QEMU can start this file itself, which saves the guest from unpacking it. */
    boolean hasPvhEntry() throws IOException {
        Section notes = sections.get(".notes");
        return notes != null && find(contents(notes), PVH_NOTE, 0) >= 0;
    }

    /** Finds a string of Latin-1 characters. */
    static int find(byte[] data, String wanted, int from) {
        byte first = (byte) wanted.charAt(0);
        for (int at = from; at <= data.length - wanted.length(); at++) {
            if (data[at] == first) {
                int matched = 1;
                while (matched < wanted.length() && data[at + matched] == (byte) wanted.charAt(matched)) {
                    matched++;
                }
                if (matched == wanted.length()) {
                    return at;
                }
            }
        }
        return -1;
    }

    static String text(byte[] data, int start, int limit) {
        if (start < 0 || start >= data.length) {
            return "";
        }
        int length = 0;
        while (length < limit && start + length < data.length && data[start + length] != 0) {
            length++;
        }
        return new String(data, start, length, StandardCharsets.ISO_8859_1);
    }

    private static Section section(ByteBuffer table, int index) {
        int at = index * SECTION_BYTES;
        return new Section(table.getLong(at + 16), table.getLong(at + 24), table.getLong(at + 32));
    }

    private Section required(String name) {
        Section section = sections.get(name);
        if (section == null) {
            throw new BadInputException("not a kernel: it has no " + name + " section");
        }
        return section;
    }

    private byte[] contents(Section section) throws IOException {
        return read(section.offset, section.size).array();
    }

    private ByteBuffer read(long offset, long size) throws IOException {
        if (offset < 0 || size < 0 || offset > file.length() - size) {
            throw new BadInputException("the kernel's ELF file is cut short");
        }
        if (size > MAX_SECTION_BYTES) {
            throw new BadInputException("a section is larger than the limit of " + (MAX_SECTION_BYTES >> 20) + " MiB");
        }
        byte[] bytes = new byte[(int) size];
        file.seek(offset);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
