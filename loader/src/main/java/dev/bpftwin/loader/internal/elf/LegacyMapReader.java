package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the maps of {@code SEC("maps")} and {@code SEC("maps/NAME")}, which are plain structs of 32-bit words.
 *
 * <p>Every layout starts with the type, the key's and value's sizes, the capacity and the flags. aya and iproute2 go on
 * with an id and a kind of pinning, and iproute2 with the id of an inner map and the element that an inner map is put
 * at. The kernel's old samples have an inner map's index where the others have the id.
 */
final class LegacyMapReader {
    private static final String SECTION = "maps";
    private static final int MAX_MAPS = 4096;
    private static final int SHORTEST_BYTES = 16;
    private static final int COMMON_BYTES = 20;
    private static final int IPROUTE2_BYTES = 36;
    private static final int PIN_BY_NAME = 1;
    private static final int NOT_AN_ELEMENT = -1;

    private final ElfFile elf;
    private final @Nullable Btf btf;
    private final Findings findings;
    private final List<Definition> definitions = new ArrayList<>();

    /** A map, and the symbol that code refers to it by. */
    record Found(ElfFile.Symbol symbol, MapSpec map) {}

    private record Definition(ElfFile.Symbol symbol, MapCreate shape, int id, int pinning, int innerId, int element) {}

    LegacyMapReader(ElfFile elf, @Nullable Btf btf, Findings findings) {
        this.elf = elf;
        this.btf = btf;
        this.findings = findings;
    }

    List<Found> read() {
        Map<Integer, NavigableMap<Long, ElfFile.Symbol>> bySection = new TreeMap<>();
        for (ElfFile.Symbol symbol : elf.symbols()) {
            if ((symbol.isVariable() || symbol.isLabel())
                    && elf.section(symbol.section())
                            .filter(LegacyMapReader::holdsMaps)
                            .isPresent()) {
                bySection
                        .computeIfAbsent(symbol.section(), index -> new TreeMap<>())
                        .put(symbol.value(), symbol);
            }
        }
        bySection.forEach((index, symbols) -> readSection(elf.sections().get(index), symbols));
        return definitions.stream()
                .map(definition -> new Found(definition.symbol(), spec(definition)))
                .toList();
    }

    private static boolean holdsMaps(ElfFile.Section section) {
        return section.name().startsWith(SECTION) && !section.isCode();
    }

    private void readSection(ElfFile.Section section, NavigableMap<Long, ElfFile.Symbol> symbols) {
        if (definitions.size() + symbols.size() > MAX_MAPS) {
            throw new BadInputException("there are over " + MAX_MAPS + " maps in SEC(\"maps\")");
        }
        for (ElfFile.Symbol symbol : symbols.values()) {
            Long next = symbols.higherKey(symbol.value());
            long room = (next == null ? section.size() : next) - symbol.value();
            long size = symbol.size() == 0 ? room : Math.min(symbol.size(), room);
            String name = symbol.name();
            findings.rely(section.name().equals(SECTION) ? Habit.LEGACY_MAPS : Habit.LEGACY_MAP_SECTIONS, name);
            if (size < SHORTEST_BYTES) {
                findings.mapFaults().put(name, "map " + name + " has " + size + " bytes, too few for a definition");
            } else if (symbol.isLocal()) {
                findings.mapFaults().put(name, "map " + name + " must not be static");
            } else if (size < COMMON_BYTES || symbol.size() == 0) {
                findings.rely(Habit.SHORT_LEGACY_MAPS, name);
            } else if (size > IPROUTE2_BYTES) {
                findings.rely(Habit.LONG_LEGACY_MAPS, name);
            }
            definitions.add(definition(symbol, elf.bytes(section, symbol.value(), Math.min(size, IPROUTE2_BYTES))));
        }
    }

    private Definition definition(ElfFile.Symbol symbol, byte[] bytes) {
        ByteBuffer words = ByteBuffer.wrap(Arrays.copyOf(bytes, IPROUTE2_BYTES)).order(elf.order());
        MapCreate.Builder shape = MapCreate.builder(words.getInt())
                .name(symbol.name())
                .keySize(words.getInt())
                .valueSize(words.getInt())
                .maxEntries(words.getInt())
                .flags(words.getInt());
        addAnnotatedTypes(shape, symbol.name());
        return new Definition(symbol, shape.build(), words.getInt(), words.getInt(), words.getInt(), words.getInt());
    }

    /** {@code BPF_ANNOTATE_KV_PAIR} gives a map its types, which a value with a lock needs. */
    private void addAnnotatedTypes(MapCreate.Builder shape, String map) {
        if (btf != null
                && btf.type(btf.find("____btf_map_" + map, BtfKind.STRUCT).orElse(0)) instanceof BtfType.Composite pair
                && pair.members().size() == 2) {
            shape.btfKeyTypeId(pair.members().get(0).type())
                    .btfValueTypeId(pair.members().get(1).type());
        }
    }

    private MapSpec spec(Definition map) {
        String name = map.symbol().name();
        MapSpec spec = MapSpec.of(map.shape()).withPinned(map.pinning() == PIN_BY_NAME);
        boolean holdsMaps = MapKinds.holdsMaps(map.shape());
        if (map.pinning() != 0 && map.pinning() != PIN_BY_NAME) {
            findings.rely(Habit.LEGACY_NAMESPACES, name);
        } else if (map.pinning() != 0 || (map.id() != 0 && !holdsMaps)) {
            findings.rely(Habit.LEGACY_IDS_AND_PINNING, name);
        }
        if (map.shape().type() == MapType.PROG_ARRAY.number()) {
            findings.programArrayIds().putIfAbsent(Integer.toUnsignedLong(map.id()), name);
        }
        if (!holdsMaps) {
            return spec;
        }
        if (map.innerId() != 0) {
            return spec.withSlots(innerMapsById(map));
        }
        if (map.id() >= 0 && map.id() < definitions.size()) {
            Definition inner = definitions.get(map.id());
            if (!MapKinds.holdsMaps(inner.shape())) {
                findings.rely(Habit.INNER_MAP_BY_INDEX, name);
                findings.innerMaps().put(name, inner.symbol().name());
            }
        }
        return spec;
    }

    /** The first map with the id is the template, and each of them is an element unless it declines. */
    private Map<Integer, String> innerMapsById(Definition outer) {
        String name = outer.symbol().name();
        findings.rely(Habit.INNER_MAP_BY_ID, name);
        Map<Integer, String> elements = new HashMap<>();
        for (Definition inner : definitions) {
            if (inner.id() == outer.innerId() && inner.innerId() == 0) {
                findings.innerMaps().putIfAbsent(name, inner.symbol().name());
                if (inner.element() != NOT_AN_ELEMENT) {
                    elements.put(inner.element(), inner.symbol().name());
                }
            }
        }
        if (!findings.innerMaps().containsKey(name)) {
            findings.mapFaults()
                    .put(name, "map " + name + " has the inner_id " + outer.innerId() + ", which no map has");
        }
        return elements;
    }
}
