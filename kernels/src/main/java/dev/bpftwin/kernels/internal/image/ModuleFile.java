package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A kernel module's ELF file. */
final class ModuleFile {
    static final int MAX_BYTES = 512 << 20;
    private static final int MAX_NAME_BYTES = 512;
    private static final int SECTION_BYTES = 64;
    private static final int SYMBOL_BYTES = 24;
    private static final int ALLOCATED = 2;
    private static final int EXECUTABLE = 4;
    private static final int SECTION_OR_FILE_SYMBOL = 3;

    private final byte[] bytes;
    private final ByteBuffer data;
    private final List<Section> sections = new ArrayList<>();
    private final List<String> information;

    private record Section(String name, long flags, int offset, int size) {}

    /** Throws an {@link IndexOutOfBoundsException}, here or later, for an offset that leads nowhere. */
    ModuleFile(byte[] bytes) {
        this.bytes = bytes;
        data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (!new String(bytes, 0, 6, StandardCharsets.ISO_8859_1).equals("\177ELF\2\1")) {
            throw new BadInputException("not a 64-bit little-endian ELF file");
        }
        int table = data.getInt(40);
        int names = data.getInt(table + (data.getChar(62) * SECTION_BYTES) + 24);
        for (int i = 0; i < data.getChar(60); i++) {
            int at = table + (i * SECTION_BYTES);
            sections.add(new Section(
                    text(names + data.getInt(at)), data.getLong(at + 8), data.getInt(at + 24), data.getInt(at + 32)));
        }
        information = List.of(
                new String(contents(".modinfo").orElse(new byte[0]), StandardCharsets.ISO_8859_1).split("\0+", -1));
    }

    /** Reads a file that may be packed. */
    static byte[] unpack(Path file) throws IOException {
        try (InputStream packed = Files.newInputStream(file);
                InputStream in = new Limited(Compression.unpacked(packed), MAX_BYTES)) {
            return in.readAllBytes();
        }
    }

    /** Returns a name as the kernel spells it. */
    static String canonical(String name) {
        return name.replace('-', '_');
    }

    /** Returns the words of what {@code modinfo} shows under a key. */
    List<String> information(String key) {
        return information.stream()
                .filter(entry -> entry.startsWith(key + "="))
                .flatMap(entry -> Stream.of(entry.substring(key.length() + 1).split("[ ,]", -1)))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** Types that continue a {@code .BTF.base}, as those built outside the kernel's tree may, count as none. */
    Optional<Btf> types(Btf base) {
        return section(".BTF.base").isPresent()
                ? Optional.empty()
                : contents(".BTF").map(blob -> Btf.parseSplit(blob, base));
    }

    /** Returns the names that stay in the kernel's symbol table once the module has started. */
    List<String> symbols(boolean withData) {
        Section table = section(".symtab").orElse(null);
        Section strings = section(".strtab").orElse(null);
        List<String> names = new ArrayList<>();
        for (int at = 0; table != null && strings != null && at < table.size; at += SYMBOL_BYTES) {
            int index = data.getChar(table.offset + at + 6);
            if ((data.get(table.offset + at + 4) & 0xf) >= SECTION_OR_FILE_SYMBOL || index >= sections.size()) {
                continue;
            }
            Section home = sections.get(index);
            if ((home.flags & (withData ? ALLOCATED : EXECUTABLE)) != 0 && !home.name.startsWith(".init")) {
                names.add(text(strings.offset + data.getInt(table.offset + at)));
            }
        }
        return names;
    }

    private Optional<Section> section(String name) {
        return sections.stream().filter(section -> section.name.equals(name)).findFirst();
    }

    private Optional<byte[]> contents(String name) {
        return section(name).map(section -> {
            Objects.checkFromIndexSize(section.offset, section.size, bytes.length);
            return Arrays.copyOfRange(bytes, section.offset, section.offset + section.size);
        });
    }

    private String text(int start) {
        return Vmlinux.text(bytes, start, MAX_NAME_BYTES);
    }
}
