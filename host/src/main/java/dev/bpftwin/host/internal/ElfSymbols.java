package dev.bpftwin.host.internal;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds where a function starts in a 64-bit executable or shared library. */
public final class ElfSymbols {
    private static final byte[] MAGIC = {0x7f, 'E', 'L', 'F', 2, 1};
    private static final int HEADER_BYTES = 64;
    private static final int SECTION_BYTES = 64;
    private static final int SYMBOL_BYTES = 24;
    private static final int MAX_TABLE_BYTES = 256 << 20;
    private static final int SYMBOLS = 2;
    private static final int DYNAMIC_SYMBOLS = 11;
    private static final int VERSIONS = 0x6fffffff;
    private static final int FUNCTION = 2;
    private static final int INDIRECT_FUNCTION = 10;

    private final RandomAccessFile file;
    private final List<Section> sections = new ArrayList<>();

    private record Section(int type, long address, long offset, long size, int link) {}

    private ElfSymbols(RandomAccessFile file) throws IOException {
        this.file = file;
        ByteBuffer header = read(0, HEADER_BYTES);
        if (!header.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
            throw new BadInputException("not a 64-bit little-endian ELF file");
        }
        ByteBuffer table = read(header.getLong(40), (long) header.getChar(60) * SECTION_BYTES);
        for (int at = 0; at < table.capacity(); at += SECTION_BYTES) {
            sections.add(new Section(
                    table.getInt(at + 4),
                    table.getLong(at + 16),
                    table.getLong(at + 24),
                    table.getLong(at + 32),
                    table.getInt(at + 40)));
        }
    }

    /** Returns the function's offset in the file. */
    public static long offsetOf(Path path, String function) {
        if (!Files.isRegularFile(path)) {
            throw new BadInputException(path + ": no such file");
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            return new ElfSymbols(file).find(function);
        } catch (IOException e) {
            throw new BadInputException(path + ": cannot be read: " + e.getMessage(), e);
        } catch (BadInputException e) {
            throw e.in(path);
        }
    }

    private long find(String function) throws IOException {
        for (int type : new int[] {DYNAMIC_SYMBOLS, SYMBOLS}) {
            SortedSet<Long> offsets = new TreeSet<>();
            for (Section section : sections) {
                if (section.type == type) {
                    search(section, function, offsets);
                }
            }
            if (offsets.size() > 1) {
                throw new BadInputException(offsets.size() + " functions are named " + function + "; give an offset");
            }
            if (!offsets.isEmpty()) {
                return offsets.first();
            }
        }
        throw new BadInputException("no function is named " + function);
    }

    private void search(Section table, String function, SortedSet<Long> offsets) throws IOException {
        byte[] wanted = Linux.text(function);
        byte[] names = read(section(table.link)).array();
        ByteBuffer symbols = read(table);
        ByteBuffer versions = versionsOf(table);
        for (int index = 0; index < symbols.capacity() / SYMBOL_BYTES; index++) {
            int at = index * SYMBOL_BYTES;
            int name = symbols.getInt(at);
            int kind = symbols.get(at + 4) & 0xf;
            int home = symbols.getChar(at + 6);
            // The top bit marks a version that is kept for old programs.
            boolean superseded = 2 * index + 1 < versions.capacity() && versions.getShort(2 * index) < 0;
            if (home == 0
                    || superseded
                    || name < 0
                    || name > names.length - wanted.length
                    || !Arrays.equals(names, name, name + wanted.length, wanted, 0, wanted.length)) {
                continue;
            }
            if (kind == INDIRECT_FUNCTION) {
                throw new BadInputException(function + " is chosen at run time (IFUNC); probe an implementation");
            }
            if (kind == FUNCTION) {
                offsets.add(symbols.getLong(at + 8) - section(home).address + section(home).offset);
            }
        }
    }

    private ByteBuffer versionsOf(Section table) throws IOException {
        for (Section section : sections) {
            if (section.type == VERSIONS && section(section.link).equals(table)) {
                return read(section);
            }
        }
        return ByteBuffer.allocate(0);
    }

    private Section section(int index) {
        if (index < 0 || index >= sections.size()) {
            throw new BadInputException("it refers to section " + index + ", which does not exist");
        }
        return sections.get(index);
    }

    private ByteBuffer read(Section section) throws IOException {
        return read(section.offset, section.size);
    }

    private ByteBuffer read(long offset, long size) throws IOException {
        if (offset < 0 || size < 0 || size > MAX_TABLE_BYTES || offset > file.length() - size) {
            throw new BadInputException("not an ELF file, or one that is cut short or has a table of over 256 MiB");
        }
        byte[] bytes = new byte[(int) size];
        file.seek(offset);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
