package dev.bpftwin.btf;

import dev.bpftwin.kernel.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, thread-safe set of types in either byte order.
 *
 * <p>Parsing checks the framing alone. An id or a string offset that leads nowhere, and a cycle of modifiers, give a
 * {@link BadInputException} when they are followed.
 */
public final class Btf {
    private static final short MAGIC = (short) 0xeb9f;
    private static final int HEADER_BYTES = 24;
    private static final int MAX_CHAIN = 64;
    private static final int POINTER_BYTES = 8;
    private static final BtfType VOID = new BtfType.VoidType();

    private final @Nullable Btf base;
    private final byte[] bytes;
    private final ByteBuffer data;
    private final int stringsStart;
    private final int stringsLength;
    private final int firstId;
    private final int firstString;
    private final TypeTable table;
    private volatile @Nullable NameIndex names;
    private final LongStrings longStrings;
    // A race only delays the index.
    private int typesScanned;

    private Btf(byte[] bytes, @Nullable Btf base) {
        this.base = base;
        this.bytes = bytes;
        if (bytes.length < HEADER_BYTES) {
            throw new BadInputException("BTF of " + bytes.length + " bytes is shorter than its header");
        }
        data = ByteBuffer.wrap(bytes);
        if (data.getShort(0) != MAGIC && data.order(ByteOrder.LITTLE_ENDIAN).getShort(0) != MAGIC) {
            throw new BadInputException("not BTF: the magic number is missing");
        }
        int typesStart = sectionStart(8, "types");
        stringsStart = sectionStart(16, "strings");
        stringsLength = data.getInt(20);
        if (stringsLength == 0 ? base == null : bytes[stringsStart + stringsLength - 1] != 0) {
            throw new BadInputException("BTF strings do not end with a NUL");
        }
        firstId = base == null ? 1 : base.typeCount();
        firstString = base == null ? 0 : base.firstString + base.stringsLength;
        table = new TypeTable(data, typesStart, typesStart + data.getInt(12), firstId);
        longStrings = new LongStrings(bytes, stringsLength);
    }

    /**
     * Indexes a blob, which the caller must not change later.
     *
     * @throws BadInputException if it is not well-framed BTF
     */
    public static Btf parse(byte[] bytes) {
        return new Btf(bytes, null);
    }

    /**
     * Reads a regular file of raw BTF, such as {@code /sys/kernel/btf/vmlinux}.
     *
     * @throws BadInputException if it cannot be read, is over 64 MiB, or is not well-framed BTF
     */
    public static Btf read(Path file) {
        try {
            return parse(BtfFile.bytes(file));
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }

    /** Indexes a module's blob, whose ids and strings continue those of {@code base}. */
    public static Btf parseSplit(byte[] bytes, Btf base) {
        return new Btf(bytes, base);
    }

    private int sectionStart(int headerField, String what) {
        long start = Integer.toUnsignedLong(data.getInt(4)) + Integer.toUnsignedLong(data.getInt(headerField));
        if (start + Integer.toUnsignedLong(data.getInt(headerField + 4)) > bytes.length) {
            throw new BadInputException("BTF " + what + " reach past the end of the data");
        }
        return (int) start;
    }

    /** Returns a copy of the blob. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** Returns the byte order of the blob. */
    public ByteOrder byteOrder() {
        return data.order();
    }

    /** Returns the first id that is this blob's own, and not its base's. */
    public int firstId() {
        return firstId;
    }

    /** Returns one more than the highest id. */
    public int typeCount() {
        return firstId + table.count;
    }

    /** Tells whether an id names a type; 0 names void. */
    public boolean hasType(int id) {
        return id >= 0 && id < typeCount();
    }

    /** Returns a type's kind, without decoding it. */
    public BtfKind kind(int id) {
        if (id >= 0 && id < firstId) {
            return base == null ? BtfKind.VOID : base.kind(id);
        }
        return TypeTable.kindAt(data, position(id));
    }

    /** Returns a type. */
    public BtfType type(int id) {
        if (id >= 0 && id < firstId) {
            return base == null ? VOID : base.type(id);
        }
        int position = position(id);
        BtfType type = table.recall(id - firstId);
        if (type == null) {
            type = new TypeDecoder(this, data, position).decode(kind(id));
            table.remember(id - firstId, type);
        }
        return type;
    }

    private int position(int id) {
        if (!hasType(id)) {
            throw new BadInputException("BTF has no type " + Integer.toUnsignedString(id));
        }
        return table.position(id - firstId);
    }

    /** Tells whether an offset lies within the strings. */
    public boolean hasString(int offset) {
        return offset >= 0 && offset - firstString < stringsLength;
    }

    /** Returns the string at an offset. */
    public String string(int offset) {
        if (base != null && offset < firstString) {
            return base.string(offset);
        }
        int start = stringPosition(offset);
        int end = start;
        while (bytes[end] != 0) {
            if (++end - start > LongStrings.LENGTH) {
                return longStrings.at(start);
            }
        }
        return end == start ? "" : new String(bytes, start, end - start, StandardCharsets.UTF_8);
    }

    private int stringPosition(int offset) {
        if (!hasString(offset)) {
            throw new BadInputException("BTF has no string at offset " + Integer.toUnsignedString(offset));
        }
        return stringsStart + offset - firstString;
    }

    private int nameHash(int offset) {
        return base != null && offset < firstString
                ? base.nameHash(offset)
                : NameIndex.hash(bytes, stringPosition(offset));
    }

    /** Returns the ids of the types with a name, the base's included, in ascending order. */
    public List<Integer> idsNamed(String name) {
        NameIndex index = names;
        if (index == null) {
            index = new NameIndex(firstId, table.count, id -> nameHash(data.getInt(position(id))));
            names = index;
        }
        List<Integer> ids = new ArrayList<>(base == null ? List.of() : base.idsNamed(name));
        int hash = NameIndex.hash(name.getBytes(StandardCharsets.UTF_8), 0);
        ids.addAll(
                index.candidates(hash, id -> string(data.getInt(position(id))).equals(name)));
        return ids;
    }

    /** Returns this blob's own strings that have three underscores in a row, as the name of a CO-RE flavour does. */
    public List<String> stringsWithTripleUnderscore() {
        List<String> found = new ArrayList<>();
        int end = stringsStart + stringsLength;
        // Any three bytes in a row include one that a stride of three lands on.
        for (int at = stringsStart + 2; at < end; at += 3) {
            if (bytes[at] == '_' && underscoresAround(at) >= 3) {
                while (at > stringsStart && bytes[at - 1] != 0) {
                    at--;
                }
                found.add(string(at - stringsStart + firstString));
                while (bytes[at] != 0) {
                    at++;
                }
            }
        }
        return found;
    }

    private int underscoresAround(int at) {
        int from = at;
        int to = at;
        while (from > stringsStart && bytes[from - 1] == '_') {
            from--;
        }
        while (bytes[to] == '_') {
            to++;
        }
        return to - from;
    }

    /** Returns the lowest id of a type with that name and kind. */
    public OptionalInt find(String name, BtfKind kind) {
        // The index pays off only once scans have cost as much as it does.
        if (names == null && base == null && typesScanned < table.count && !name.isEmpty()) {
            return scan(name, kind);
        }
        for (int id : idsNamed(name)) {
            if (kind(id) == kind) {
                return OptionalInt.of(id);
            }
        }
        return OptionalInt.empty();
    }

    private OptionalInt scan(String name, BtfKind kind) {
        byte[] wanted = (name + '\0').getBytes(StandardCharsets.UTF_8);
        for (int index = 0; index < table.count; index++) {
            int position = table.position(index);
            if (TypeTable.kindAt(data, position) == kind) {
                int start = stringPosition(data.getInt(position));
                if (Arrays.equals(
                        bytes, start, Math.min(bytes.length, start + wanted.length), wanted, 0, wanted.length)) {
                    typesScanned += index + 1;
                    return OptionalInt.of(firstId + index);
                }
            }
        }
        typesScanned += table.count;
        return OptionalInt.empty();
    }

    /** Follows typedefs, qualifiers and type tags, and returns the id that they stand for. */
    public int skipModifiers(int id) {
        int current = id;
        for (int steps = 0; steps < MAX_CHAIN; steps++) {
            if (!(type(current) instanceof BtfType.Modifier modifier)) {
                return current;
            }
            current = modifier.target();
        }
        throw endless(id);
    }

    /** Returns the type that an id stands for, behind any typedefs, qualifiers and type tags. */
    public BtfType underlying(int id) {
        return type(skipModifiers(id));
    }

    /** Returns the struct or union that an id stands for, if it stands for one. */
    public Optional<BtfType.Composite> composite(int id) {
        return underlying(id) instanceof BtfType.Composite composite ? Optional.of(composite) : Optional.empty();
    }

    /** Returns a type's size in bytes; nothing for one without a size, such as void, or of 2 GiB or more. */
    public OptionalInt sizeOf(int id) {
        long elements = 1;
        int current = id;
        for (int steps = 0; steps < MAX_CHAIN && elements <= Integer.MAX_VALUE; steps++) {
            current = skipModifiers(current);
            BtfType type = type(current);
            if (type instanceof BtfType.Array array) {
                elements *= Integer.toUnsignedLong(array.length());
                current = array.element();
            } else if (type instanceof BtfType.Variable variable) {
                current = variable.type();
            } else {
                long size = switch (type.kind()) {
                    case PTR -> POINTER_BYTES;
                    case INT, FLOAT, STRUCT, UNION, ENUM, ENUM64, DATASEC ->
                        Integer.toUnsignedLong(declaredSize(current));
                    default -> -1;
                };
                return size < 0 || size * elements > Integer.MAX_VALUE
                        ? OptionalInt.empty()
                        : OptionalInt.of((int) (size * elements));
            }
        }
        if (elements > Integer.MAX_VALUE) {
            return OptionalInt.empty();
        }
        throw endless(id);
    }

    private int declaredSize(int id) {
        return base != null && id < firstId ? base.declaredSize(id) : data.getInt(position(id) + 8);
    }

    private static BadInputException endless(int id) {
        return new BadInputException("BTF type " + id + " refers to itself, or nests over " + MAX_CHAIN + " deep");
    }
}
