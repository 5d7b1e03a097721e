package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.internal.preset.Assignment;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The attributes of a map's definition that an application can change, under their names in {@code SEC(".maps")}. */
public enum MapField {
    TYPE,
    KEY_SIZE,
    VALUE_SIZE,
    MAX_ENTRIES,
    MAP_FLAGS,
    MAP_EXTRA,
    NUMA_NODE;

    /** The names after {@code BPF_F_}, by bit. */
    private static final List<String> FLAGS = List.of(("NO_PREALLOC NO_COMMON_LRU NUMA_NODE RDONLY WRONLY"
                    + " STACK_BUILD_ID ZERO_SEED RDONLY_PROG WRONLY_PROG CLONE MMAPABLE PRESERVE_ELEMS INNER_MAP LINK"
                    + " PATH_FD VTYPE_BTF_OBJ_FD TOKEN_FD SEGV_ON_FAULT NO_USER_CONV")
            .split(" ", -1));

    static Optional<MapField> named(String word) {
        String name = word.equals("flags") ? "map_flags" : word;
        return Arrays.stream(values())
                .filter(field -> field.word().equals(name))
                .findFirst();
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public long get(MapCreate map) {
        return switch (this) {
            case TYPE -> Integer.toUnsignedLong(map.type());
            case KEY_SIZE -> Integer.toUnsignedLong(map.keySize());
            case VALUE_SIZE -> Integer.toUnsignedLong(map.valueSize());
            case MAX_ENTRIES -> Integer.toUnsignedLong(map.maxEntries());
            case MAP_FLAGS -> Integer.toUnsignedLong(map.flags());
            case MAP_EXTRA -> map.extra();
            case NUMA_NODE -> Integer.toUnsignedLong(map.numaNode());
        };
    }

    /** Returns a changed definition. A key or value of another size loses its type, which no longer describes it. */
    public MapCreate set(MapCreate map, long value) {
        if (value == get(map)) {
            return map;
        }
        MapCreate.Builder changed = map.toBuilder();
        int word = (int) value;
        return (switch (this) {
                    case TYPE -> changed.type(word);
                    case KEY_SIZE -> changed.keySize(word).btfKeyTypeId(0).btfValueTypeId(0);
                    case VALUE_SIZE -> changed.valueSize(word).btfKeyTypeId(0).btfValueTypeId(0);
                    case MAX_ENTRIES -> changed.maxEntries(word);
                    case MAP_FLAGS -> changed.flags(word);
                    case MAP_EXTRA -> changed.extra(value);
                    case NUMA_NODE -> changed.numaNode(word);
                })
                .build();
    }

    /** Returns a value as {@link #parse} reads it. */
    public String format(long value) {
        if (this != MAP_FLAGS || value == 0 || value >>> FLAGS.size() != 0) {
            return Long.toUnsignedString(value);
        }
        return String.join(
                "|",
                FLAGS.stream()
                        .filter(flag -> (value & (1L << FLAGS.indexOf(flag))) != 0)
                        .map(flag -> "BPF_F_" + flag)
                        .toList());
    }

    /** Reads a number as in C, a type's name, or flags joined by {@code |}. The kernel's prefixes may be left out. */
    Optional<Long> parse(String text) {
        long all = 0;
        for (String part : this == MAP_FLAGS ? text.split("\\|", -1) : new String[] {text}) {
            String word = Change.trim(part).toUpperCase(Locale.ROOT);
            Optional<Long> value =
                    number(word, this == MAP_EXTRA ? Long.SIZE : Integer.SIZE).or(() -> constant(word));
            if (value.isEmpty()) {
                return value;
            }
            all |= value.get();
        }
        return Optional.of(all);
    }

    static Optional<Long> number(String word, int bits) {
        return Assignment.number(word)
                .filter(number -> number.signum() >= 0 && number.bitLength() <= bits)
                .map(BigInteger::longValue);
    }

    private Optional<Long> constant(String word) {
        if (this == TYPE) {
            return Arrays.stream(MapType.values())
                    .filter(type -> word.equals(type.name()) || word.equals("BPF_MAP_TYPE_" + type.name()))
                    .map(type -> (long) type.number())
                    .findFirst();
        }
        int bit = this == MAP_FLAGS ? FLAGS.indexOf(word.replaceFirst("^BPF_F_", "")) : -1;
        return bit < 0 ? Optional.empty() : Optional.of(1L << bit);
    }

    /** Returns what {@link #parse} takes. */
    String expected() {
        return switch (this) {
            case TYPE -> "a map type, such as hash or BPF_MAP_TYPE_RINGBUF";
            case MAP_FLAGS -> "a number, or flags such as BPF_F_NO_PREALLOC|BPF_F_RDONLY_PROG";
            default -> "a number of up to " + (this == MAP_EXTRA ? Long.SIZE : Integer.SIZE) + " bits";
        };
    }
}
