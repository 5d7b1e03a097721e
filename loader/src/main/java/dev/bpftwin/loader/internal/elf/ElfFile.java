package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.kernel.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The sections, symbols and relocations of a relocatable 64-bit ELF file, with their bounds checked. */
public final class ElfFile {
    static final int PROGBITS = 1;
    static final int NOBITS = 8;

    private static final int SYMTAB = 2;
    private static final int RELA = 4;
    private static final int REL = 9;
    private static final int HEADER_BYTES = 64;
    private static final int SECTION_BYTES = 64;
    private static final int SYMBOL_BYTES = 24;
    private static final int RELOCATION_BYTES = 16;
    private static final int MACHINE_BPF = 247;
    private static final int TYPE_RELOCATABLE = 1;
    private static final int MAX_NAME_BYTES = 4096;

    private final byte[] contents;
    private final ByteBuffer file;
    private final List<Section> sections = new ArrayList<>();
    private final Map<String, Section> sectionsByName = new HashMap<>();
    private final Map<Integer, List<Section>> relocationSections = new HashMap<>();
    private final List<Symbol> symbols = new ArrayList<>();
    // Many names may share one long string, so their total is bounded apart from the file's size.
    private long nameBudget;

    record Section(int index, String name, int type, long flags, int offset, int size, int link) {
        boolean isCode() {
            return type == PROGBITS && (flags & 4) != 0 && size > 0;
        }
    }

    record Symbol(String name, int info, int other, int section, long value, long size) {
        boolean isLocal() {
            return info >> 4 == 0;
        }

        boolean isWeak() {
            return info >> 4 == 2;
        }

        boolean isVariable() {
            return (info & 0xf) == 1;
        }

        boolean isFunction() {
            return (info & 0xf) == 2;
        }

        /** Tells whether the symbol has a name and no type, as a jump's target has, or anything from an old compiler. */
        boolean isLabel() {
            return (info & 0xf) == 0 && !name.isEmpty();
        }

        boolean isSourceFile() {
            return (info & 0xf) == 4;
        }

        Symbol withSize(long bytes) {
            return new Symbol(name, info, other, section, value, bytes);
        }

        boolean isExtern() {
            return section == 0 && !isLocal() && isLabel();
        }

        /** Hidden and internal symbols are global to a linker and static to the kernel. */
        boolean isHidden() {
            return (other & 3) == 1 || (other & 3) == 2;
        }
    }

    /** A place in a section that refers to a symbol. */
    record Use(int offset, Symbol symbol) {}

    ElfFile(byte[] bytes) {
        String complaint = complaint(bytes);
        if (complaint != null) {
            throw new BadInputException(complaint);
        }
        if (bytes.length < HEADER_BYTES) {
            throw new BadInputException("the file ends within its ELF header");
        }
        contents = bytes;
        file = wrap(bytes);
        nameBudget = 4L * bytes.length;
        readSections();
        readSymbols();
    }

    /** Tells whether the start of a file is that of a BPF object. */
    public static boolean isBpfObject(byte[] start) {
        return complaint(start) == null;
    }

    private static @Nullable String complaint(byte[] bytes) {
        if (bytes.length < 20 || ByteBuffer.wrap(bytes).getInt(0) != 0x7f454c46) {
            return bytes.length == 0 ? "the file is empty" : "not an ELF file";
        }
        if (bytes[5] != 1 && bytes[5] != 2) {
            return "the ELF header names no byte order";
        }
        int machine = wrap(bytes).getChar(18);
        if (machine != MACHINE_BPF && machine != 0) {
            return "compiled for ELF machine " + machine + ", not for BPF: use clang --target=bpf";
        }
        if (bytes[4] != 2) {
            return "not a 64-bit ELF file";
        }
        return wrap(bytes).getChar(16) == TYPE_RELOCATABLE ? null : "not a relocatable object: compile with -c";
    }

    private static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(bytes[5] == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }

    private void readSections() {
        int count = file.getChar(60);
        int namesIndex = file.getChar(62);
        int table = inFile(file.getLong(40), (long) count * SECTION_BYTES, "the section table");
        if (file.getChar(58) != SECTION_BYTES || namesIndex >= count) {
            throw new BadInputException("the ELF header describes no usable section table");
        }
        int namesHeader = table + namesIndex * SECTION_BYTES;
        long namesSize = file.getLong(namesHeader + 32);
        int names = inFile(file.getLong(namesHeader + 24), namesSize, "the table of section names");
        long total = 0;
        for (int index = 0; index < count; index++) {
            int at = table + index * SECTION_BYTES;
            String name = string(names, (int) namesSize, file.getInt(at));
            int type = file.getInt(at + 4);
            long size = file.getLong(at + 32);
            int offset = type == NOBITS ? 0 : inFile(file.getLong(at + 24), size, "section " + name);
            if (size < 0 || size > Integer.MAX_VALUE) {
                throw new BadInputException("section " + name + " has 2 GiB or more");
            }
            total += type == NOBITS ? 0 : size;
            Section section =
                    new Section(index, name, type, file.getLong(at + 8), offset, (int) size, file.getInt(at + 40));
            sections.add(section);
            sectionsByName.putIfAbsent(name, section);
            if (type == REL || type == RELA) {
                relocationSections
                        .computeIfAbsent(file.getInt(at + 44), target -> new ArrayList<>())
                        .add(section);
            }
        }
        if (total > file.capacity()) {
            throw new BadInputException("sections overlap");
        }
    }

    private void readSymbols() {
        Section table = sections.stream()
                .filter(section -> section.type() == SYMTAB)
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no symbol table: strip with -g only"));
        Section names = section(table.link())
                .filter(section -> section.type() != NOBITS)
                .orElseThrow(() -> new BadInputException("the symbol table has no names"));
        for (int i = 0; i < table.size() / SYMBOL_BYTES; i++) {
            int at = table.offset() + i * SYMBOL_BYTES;
            symbols.add(new Symbol(
                    string(names.offset(), names.size(), file.getInt(at)),
                    file.get(at + 4) & 0xff,
                    file.get(at + 5),
                    file.getChar(at + 6),
                    file.getLong(at + 8),
                    file.getLong(at + 16)));
        }
    }

    private int inFile(long offset, long size, String what) {
        if (offset < 0 || size < 0 || size > file.capacity() - offset) {
            throw new BadInputException(what + " reaches past the end of the file, which may be truncated");
        }
        return (int) offset;
    }

    private String string(int table, int tableSize, int offset) {
        for (int length = 0; offset >= 0 && length < tableSize - offset && length <= MAX_NAME_BYTES; length++) {
            if (contents[table + offset + length] == 0) {
                nameBudget -= length;
                if (nameBudget < 0) {
                    throw new BadInputException("the names add up to far more than the file");
                }
                return new String(contents, table + offset, length, StandardCharsets.UTF_8);
            }
        }
        throw new BadInputException("a name lies outside its string table, or has over " + MAX_NAME_BYTES + " bytes");
    }

    ByteOrder order() {
        return file.order();
    }

    List<Section> sections() {
        return sections;
    }

    Optional<Section> section(int index) {
        return index > 0 && index < sections.size() ? Optional.of(sections.get(index)) : Optional.empty();
    }

    Optional<Section> section(String name) {
        return Optional.ofNullable(sectionsByName.get(name));
    }

    List<Symbol> symbols() {
        return symbols;
    }

    /** Returns a copy of a section's bytes. */
    byte[] bytes(Section section) {
        return bytes(section, 0, section.size());
    }

    byte[] bytes(Section section, long offset, long size) {
        if (section.type() == NOBITS || offset < 0 || size < 0 || size > section.size() - offset) {
            throw new BadInputException(
                    "section " + section.name() + " has no bytes " + offset + " to " + (offset + size));
        }
        int from = section.offset() + (int) offset;
        return Arrays.copyOfRange(contents, from, from + (int) size);
    }

    /** Tells whether a section's relocations are in the form that a generic objcopy leaves, and no compiler writes. */
    boolean hasRela(Section target) {
        return relocationSections.getOrDefault(target.index(), List.of()).stream()
                .anyMatch(table -> table.type() == RELA);
    }

    /** Returns the relocations of a section. */
    List<Use> uses(Section target) {
        List<Use> uses = new ArrayList<>();
        for (Section table : relocationSections.getOrDefault(target.index(), List.of())) {
            int entryBytes = RELOCATION_BYTES + (table.type() == RELA ? Long.BYTES : 0);
            for (int i = 0; i < table.size() / entryBytes; i++) {
                int at = table.offset() + i * entryBytes;
                long offset = file.getLong(at);
                long symbol = file.getLong(at + 8) >>> 32;
                if (offset < 0 || offset >= target.size() || symbol >= symbols.size()) {
                    throw new BadInputException("relocation " + i + " of section " + target.name() + " points nowhere");
                }
                if (table.type() == RELA && file.getLong(at + RELOCATION_BYTES) != 0) {
                    throw new BadInputException("relocation " + i + " of section " + target.name()
                            + " has an addend, which no loader applies");
                }
                uses.add(new Use((int) offset, symbols.get((int) symbol)));
            }
        }
        return uses;
    }
}
