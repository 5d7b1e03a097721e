package dev.bpftwin.kernels;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.Zstd;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveOutputStream;
import org.apache.commons.compress.archivers.ar.ArArchiveEntry;
import org.apache.commons.compress.archivers.ar.ArArchiveOutputStream;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Tiny files in the formats of kernel images and packages. */
@SuppressWarnings("ByteBufferBackingArray") // every buffer here is from allocate()
final class FakeKernels {
    static final String TYPE = "only_type";

    private FakeKernels() {}

    static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static byte[] vmlinux(String release, String version, String moreData) {
        BtfBuilder types = new BtfBuilder();
        types.add(new BtfType.Int(TYPE, 4, 0, 0, 32));
        return elf(Map.of(
                ".text", new byte[100],
                ".rodata",
                        bytes("Linux version %s\0Linux version " + release + " (gcc) #1 SMP Debian " + version
                                + "-1\n\0" + moreData),
                ".BTF", types.bytes(ByteOrder.LITTLE_ENDIAN)));
    }

    /** Returns a module with one struct, and the entries of {@code modinfo}. */
    static byte[] module(String release, String struct, String... information) {
        int baseStrings = TYPE.length() + 2;
        ByteBuffer types =
                little(24 + 12 + struct.length() + 1).putInt(0x0001eb9f).putInt(24);
        types.putInt(0).putInt(12).putInt(12).putInt(struct.length() + 1);
        types.putInt(baseStrings).putInt(4 << 24).putInt(0).put(bytes(struct));
        return elf(Map.of(
                ".BTF",
                types.array(),
                ".modinfo",
                bytes("vermagic=" + release + " SMP\0" + String.join("\0", information))));
    }

    private static byte[] elf(Map<String, byte[]> named) {
        Map<String, byte[]> sections = new LinkedHashMap<>(new TreeMap<>(named));
        String names = "\0" + String.join("\0", sections.keySet()) + "\0.shstrtab\0";
        sections.put(".shstrtab", bytes(names));
        int count = sections.size();
        ByteBuffer file = little(2048).put(bytes("\177ELF\2\1\1")).putShort(18, (short) 62);
        file.putLong(40, 64)
                .putShort(60, (short) count)
                .putShort(62, (short) (count - 1))
                .position(64 * (count + 1));
        int header = 64;
        for (Map.Entry<String, byte[]> section : sections.entrySet()) {
            file.putInt(header, names.indexOf(section.getKey()));
            file.putLong(header + 24, file.position()).putLong(header + 32, section.getValue().length);
            file.put(section.getValue());
            header += 64;
        }
        return file.array();
    }

    static byte[] vmlinuz(byte[] vmlinux, String compression) throws IOException {
        byte[] packed = pack(vmlinux, compression);
        int trailer = compression.equals("gz") ? 0 : Integer.BYTES;
        ByteBuffer file = little(1024 + 16 + packed.length + 64);
        file.put(0x1f1, (byte) 1).put(0x202, bytes("HdrS")).putInt(0x248, 16).putInt(0x24c, packed.length + trailer);
        return file.position(1024 + 16)
                .put(packed)
                .putInt(vmlinux.length)
                .put(bytes("the decompressor"))
                .array();
    }

    static byte[] pack(byte[] data, String compression) throws IOException {
        if (compression.equals("zstd")) {
            return Zstd.compress(data);
        }
        if (compression.equals("lz4")) {
            byte[] block = pack(data, "lz4-block");
            return little(8 + block.length)
                    .putInt(0x184c2102)
                    .putInt(block.length)
                    .put(block)
                    .array();
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(compression, packed)) {
            out.write(data);
        }
        return packed.toByteArray();
    }

    static byte[] tar(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream tar = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(file.getValue().length);
                add(out, entry, file.getValue());
            }
        }
        return tar.toByteArray();
    }

    static byte[] deb(Map<String, byte[]> files) throws IOException {
        byte[] data = pack(tar(files), "gz");
        ByteArrayOutputStream deb = new ByteArrayOutputStream();
        try (ArArchiveOutputStream out = new ArArchiveOutputStream(deb)) {
            add(out, new ArArchiveEntry("debian-binary", 4), bytes("2.0\n"));
            add(out, new ArArchiveEntry("data.tar.gz", data.length), data);
        }
        return deb.toByteArray();
    }

    static byte[] rpm(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream cpio = new ByteArrayOutputStream();
        try (CpioArchiveOutputStream out = new CpioArchiveOutputStream(cpio)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                add(out, new CpioArchiveEntry(file.getKey(), file.getValue().length), file.getValue());
            }
        }
        byte[] payload = pack(cpio.toByteArray(), "zstd");
        ByteBuffer rpm = ByteBuffer.allocate(96 + 40 + 35 + payload.length).putInt(0xedabeedb);
        // Two headers of one entry and three bytes; only the first is padded.
        rpm.position(96).putInt(0x8eade801).putInt(0).putInt(1).putInt(3);
        rpm.position(96 + 40).putInt(0x8eade801).putInt(0).putInt(1).putInt(3);
        return rpm.position(96 + 40 + 35).put(payload).array();
    }

    private static <E extends ArchiveEntry> void add(ArchiveOutputStream<E> out, E entry, byte[] contents)
            throws IOException {
        out.putArchiveEntry(entry);
        out.write(contents);
        out.closeArchiveEntry();
    }

    private static ByteBuffer little(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
