package dev.bpftwin.insn;

import dev.bpftwin.insn.Assembly.DeclaredMap;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and writes the {@code .map}, {@code .inner}, {@code .bytes} and {@code .table} lines. */
final class MapSyntax {
    private static final int MAX_CONTENTS = 64 << 20;
    private static final int BYTES_PER_LINE = 32;
    /** The size of {@code struct bpf_insn_array_value}, which starts with the target. */
    private static final int JUMP_TARGET_BYTES = 16;

    private final Map<String, Draft> drafts = new LinkedHashMap<>();
    private long contentBytes;
    private final List<Table> tables = new ArrayList<>();

    /** A jump table, whose labels may be defined after it. */
    private record Table(Draft map, List<String> targets, FunctionDraft function, int line) {}

    private static final class Draft {
        final MapCreate definition;
        final boolean frozen;

        @Nullable
        MapCreate inner;

        byte[] contents = new byte[0];

        Draft(MapCreate definition, boolean frozen) {
            this.definition = definition;
            this.frozen = frozen;
        }
    }

    void declare(List<String> words) {
        Assembler.expect(words.size() >= 2, ".map NAME TYPE key=N value=N entries=N");
        Draft draft = new Draft(definition(words), words.stream().skip(2).anyMatch("frozen"::equalsIgnoreCase));
        if (drafts.putIfAbsent(words.get(0), draft) != null) {
            throw new BadInputException("there is already a map named " + words.get(0));
        }
    }

    void declareInner(List<String> words) {
        Assembler.expect(words.size() >= 2, ".inner MAP TYPE key=N value=N entries=N");
        draft(words.get(0)).inner = definition(words);
    }

    void declareTable(List<String> words, FunctionDraft function, int line) {
        Assembler.expect(words.size() >= 2, ".table NAME TARGET...");
        List<String> targets = words.subList(1, words.size());
        declare(List.of(
                words.get(0),
                "insn_array",
                "key=4",
                "value=" + JUMP_TARGET_BYTES,
                "entries=" + targets.size(),
                "frozen"));
        tables.add(new Table(draft(words.get(0)), targets, function, line));
    }

    private static void settle(Table table) {
        ByteBuffer entries =
                ByteBuffer.allocate(table.targets().size() * JUMP_TARGET_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int entry = 0; entry < table.targets().size(); entry++) {
            String target = table.targets().get(entry);
            try {
                entries.putInt(
                        entry * JUMP_TARGET_BYTES,
                        Character.isDigit(target.charAt(0))
                                ? (int) InstructionSyntax.number(target, 32)
                                : table.function().placeInProgram(target));
            } catch (BadInputException e) {
                throw e.in("line " + table.line());
            }
        }
        table.map().contents = entries.array();
    }

    void fill(List<String> words) {
        Assembler.expect(words.size() >= 3, ".bytes MAP OFFSET HEX...");
        Draft draft = draft(words.get(0));
        long offset = InstructionSyntax.number(words.get(1), 32);
        byte[] bytes;
        try {
            bytes = HexFormat.of().parseHex(String.join("", words.subList(2, words.size())));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("expected pairs of hexadecimal digits", e);
        }
        // An instruction array is filled whole, and any other only in its first value.
        boolean whole = draft.definition.type() == MapType.INSN_ARRAY.number();
        long size = draft.definition.valueSize() * (whole ? Integer.toUnsignedLong(draft.definition.maxEntries()) : 1);
        if (offset < 0 || offset + bytes.length > size) {
            throw new BadInputException("the bytes lie outside a value of " + size + " bytes");
        }
        if (draft.contents.length == 0) {
            contentBytes += size;
            Assembler.expect(contentBytes <= MAX_CONTENTS, "at most " + (MAX_CONTENTS >> 20) + " MiB of contents");
            draft.contents = new byte[(int) size];
        }
        System.arraycopy(bytes, 0, draft.contents, (int) offset, bytes.length);
    }

    Set<String> names() {
        return drafts.keySet();
    }

    List<DeclaredMap> finish() {
        tables.forEach(MapSyntax::settle);
        return drafts.values().stream()
                .map(d -> new DeclaredMap(
                        d.definition, Optional.ofNullable(d.inner), ByteBuffer.wrap(d.contents), d.frozen))
                .toList();
    }

    private Draft draft(String name) {
        Draft draft = drafts.get(name);
        if (draft == null) {
            throw new BadInputException("there is no map named " + name + " above this line");
        }
        return draft;
    }

    private static MapCreate definition(List<String> words) {
        MapCreate.Builder map = MapCreate.builder(type(words.get(1))).name(InstructionSyntax.name(words.get(0)));
        String fields = String.join(" ", words.subList(2, words.size())).replaceAll(" ?= ?", "=");
        for (String field : fields.toLowerCase(Locale.ROOT).split("[ ,]+", -1)) {
            if (field.isEmpty() || field.equals("frozen")) {
                continue;
            }
            String[] parts = field.split("=", 2);
            Assembler.expect(parts.length == 2, "NAME=NUMBER, not " + field);
            long value = InstructionSyntax.number(parts[1], parts[0].equals("extra") ? 64 : 32);
            switch (parts[0]) {
                case "key" -> map.keySize((int) value);
                case "value" -> map.valueSize((int) value);
                case "entries" -> map.maxEntries((int) value);
                case "flags" -> map.flags((int) value);
                case "extra" -> map.extra(value);
                case "key_type" -> map.btfKeyTypeId((int) value);
                case "value_type" -> map.btfValueTypeId((int) value);
                default ->
                    throw new BadInputException("a map has no " + parts[0]
                            + "; it has key, value, entries, flags, extra, key_type and value_type");
            }
        }
        return map.build();
    }

    private static int type(String word) {
        if (Character.isDigit(word.charAt(0))) {
            return (int) InstructionSyntax.number(word, 32);
        }
        String name = word.toUpperCase(Locale.ROOT).replace("BPF_MAP_TYPE_", "");
        return Arrays.stream(MapType.values())
                .filter(type -> type.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown map type " + word))
                .number();
    }

    static void write(StringBuilder out, DeclaredMap map) {
        String name = map.definition().name();
        write(out.append(".map ").append(name), map.definition());
        out.append(map.frozen() ? " frozen\n" : "\n");
        map.inner()
                .ifPresent(inner ->
                        write(out.append(".inner ").append(name), inner).append('\n'));
        byte[] contents = map.bytes();
        for (int start = 0; start < contents.length; start += BYTES_PER_LINE) {
            int end = Math.min(contents.length, start + BYTES_PER_LINE);
            while (end > start && contents[end - 1] == 0) {
                end--;
            }
            if (end > start) {
                out.append(".bytes ").append(name).append(' ').append(start).append(' ');
                out.append(HexFormat.of().formatHex(contents, start, end)).append('\n');
            }
        }
    }

    private static StringBuilder write(StringBuilder out, MapCreate map) {
        String type = MapType.of(map.type()).map(MapType::name).orElse(Integer.toUnsignedString(map.type()));
        out.append(' ').append(type.toLowerCase(Locale.ROOT));
        out.append(" key=").append(Integer.toUnsignedString(map.keySize()));
        out.append(" value=").append(Integer.toUnsignedString(map.valueSize()));
        out.append(" entries=").append(Integer.toUnsignedString(map.maxEntries()));
        out.append(map.flags() == 0 ? "" : " flags=0x" + Integer.toHexString(map.flags()));
        out.append(map.extra() == 0 ? "" : " extra=0x" + Long.toHexString(map.extra()));
        out.append(map.btfKeyTypeId() == 0 ? "" : " key_type=" + map.btfKeyTypeId());
        return out.append(map.btfValueTypeId() == 0 ? "" : " value_type=" + map.btfValueTypeId());
    }
}
