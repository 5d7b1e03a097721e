package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.StructOps;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds an object's maps, in libbpf's order: the declared ones, data sections, {@code .kconfig}, struct_ops. */
final class MapReader {
    private static final String DECLARATIONS = ".maps";
    private static final String ARENA = ".addr_space.1";
    private static final int KERNEL_NAME_LENGTH = 15;
    private static final int SHORTEST_SUFFIX = ".rodata".length();

    private final ElfFile elf;
    private final String objectName;
    private final @Nullable Btf btf;
    private final FunctionTable functions;
    private final List<MapSpec> maps = new ArrayList<>();
    private final NavigableMap<Long, Integer> declaredByOffset = new TreeMap<>();
    private final Map<Integer, Integer> bySection = new HashMap<>();
    private final Map<String, Integer> sectionMaps = new LinkedHashMap<>();
    private final Map<Integer, StructOps> structOps = new LinkedHashMap<>();
    private int declarations = -1;

    MapReader(ElfFile elf, String fileName, @Nullable Btf btf, FunctionTable functions) {
        this.elf = elf;
        String base = fileName.substring(fileName.lastIndexOf('/') + 1);
        this.objectName = base.contains(".") ? base.substring(0, base.indexOf('.')) : base;
        this.btf = btf;
        this.functions = functions;
    }

    List<MapSpec> maps() {
        return List.copyOf(maps);
    }

    Map<String, Integer> sectionMaps() {
        return sectionMaps;
    }

    Map<Integer, StructOps> structOps() {
        return structOps;
    }

    /** Returns the map that a symbol of {@code .maps} stands for. */
    OptionalInt declaredAt(ElfFile.Symbol symbol) {
        return optional(symbol.section() == declarations ? declaredByOffset.get(symbol.value()) : null);
    }

    /** Returns the map that holds a section's variables. */
    OptionalInt holding(ElfFile.Section section) {
        return optional(bySection.get(section.index()));
    }

    private static OptionalInt optional(@Nullable Integer index) {
        return index == null ? OptionalInt.empty() : OptionalInt.of(index);
    }

    void read(List<Extern> externs) {
        elf.section(DECLARATIONS).ifPresent(this::readDeclarations);
        readArena();
        elf.sections().forEach(this::readData);
        if (btf != null && externs.stream().anyMatch(extern -> extern.kind() == Extern.Kind.OPTION)) {
            int size = described(btf, ObjectModel.KCONFIG).size();
            maps.add(dataMap(ObjectModel.KCONFIG, MapType.ARRAY, size, true));
        }
        for (ElfFile.Section section : elf.sections()) {
            String name = section.name().startsWith("?") ? section.name().substring(1) : section.name();
            if (section.size() > 0 && (name.equals(".struct_ops") || name.equals(".struct_ops.link"))) {
                Btf types = typesFor(section);
                new StructOpsReader(elf, types, functions, section)
                        .read(described(types, section.name()), (map, table) -> {
                            structOps.put(maps.size(), table);
                            maps.add(map);
                        });
            }
        }
    }

    private Btf typesFor(ElfFile.Section section) {
        if (btf == null) {
            throw new BadInputException("section " + section.name() + " needs BTF, and there is none: compile with -g");
        }
        return btf;
    }

    private static BtfType.Section described(Btf types, String section) {
        return (BtfType.Section) types.type(types.find(section, BtfKind.DATASEC)
                .orElseThrow(() -> new BadInputException("BTF does not describe section " + section)));
    }

    private void readDeclarations(ElfFile.Section section) {
        Btf types = typesFor(section);
        declarations = section.index();
        List<MapDeclaration> declared = new ArrayList<>();
        for (BtfType.SectionEntry entry : described(types, DECLARATIONS).entries()) {
            if (!(types.type(entry.type()) instanceof BtfType.Variable variable)
                    || variable.linkage() != BtfType.Func.GLOBAL) {
                throw new BadInputException(
                        "map " + types.type(entry.type()).name() + " must be neither static nor extern");
            }
            MapDeclaration declaration = new MapDeclaration(types, variable.name(), variable.type());
            declaredByOffset.put((long) entry.offset(), maps.size());
            declared.add(declaration);
            maps.add(declaration.spec());
        }
        Map<Integer, Map<Integer, String>> slots = new HashMap<>();
        for (ElfFile.Use use : elf.uses(section)) {
            Map.Entry<Long, Integer> owner = declaredByOffset.floorEntry((long) use.offset());
            if (owner == null) {
                throw new BadInputException("a relocation in section " + DECLARATIONS + " belongs to no map");
            }
            MapDeclaration declaration = declared.get(owner.getValue());
            int slot = declaration.slotAt((int) (use.offset() - owner.getKey()));
            slots.computeIfAbsent(owner.getValue(), index -> new HashMap<>())
                    .put(slot, slotValue(maps.get(owner.getValue()), declaration.holdsPrograms(), use.symbol()));
        }
        slots.forEach((index, values) -> maps.set(index, maps.get(index).withSlots(values)));
    }

    private String slotValue(MapSpec map, boolean program, ElfFile.Symbol symbol) {
        if (program) {
            FunctionTable.Draft function = functions.containing(symbol.section(), symbol.value() / Instruction.BYTES);
            if (function != null && symbol.section() != functions.text()) {
                return function.symbol.name();
            }
        } else if (declaredAt(symbol).isPresent()) {
            return maps.get(declaredAt(symbol).getAsInt()).name();
        }
        throw new BadInputException("map " + map.name() + " starts with '" + symbol.name() + "', which is not a "
                + (program ? "program" : "map"));
    }

    private void readArena() {
        int[] arenas = IntStream.range(0, maps.size())
                .filter(index -> maps.get(index).definition().type() == MapType.ARENA.number())
                .toArray();
        if (arenas.length > 1) {
            throw new BadInputException("an object may declare one arena, not " + arenas.length);
        }
        elf.section(ARENA).filter(section -> section.size() > 0).ifPresent(section -> {
            if (arenas.length == 0) {
                throw new BadInputException("there are __arena variables, but no map of type BPF_MAP_TYPE_ARENA");
            }
            maps.set(arenas[0], maps.get(arenas[0]).withContents(elf.bytes(section)));
            bySection.put(section.index(), arenas[0]);
            sectionMaps.put(ARENA, arenas[0]);
        });
    }

    private void readData(ElfFile.Section section) {
        String name = section.name();
        boolean filled = section.type() == ElfFile.PROGBITS && !section.isCode();
        boolean perCpu = isIn(name, ".percpu");
        boolean readOnly = isIn(name, ".rodata");
        boolean isData = filled
                ? perCpu || readOnly || isIn(name, ".data")
                : section.type() == ElfFile.NOBITS && isIn(name, ".bss");
        if (isData && section.size() > 0) {
            MapSpec map = dataMap(name, perCpu ? MapType.PERCPU_ARRAY : MapType.ARRAY, section.size(), readOnly);
            bySection.put(section.index(), maps.size());
            sectionMaps.putIfAbsent(name, maps.size());
            maps.add(filled ? map.withContents(elf.bytes(section)) : map);
        }
    }

    private static boolean isIn(String section, String family) {
        return section.startsWith(family)
                && (section.length() == family.length() || section.charAt(family.length()) == '.');
    }

    private MapSpec dataMap(String section, MapType type, int size, boolean readOnly) {
        int typeId = btf == null ? 0 : btf.find(section, BtfKind.DATASEC).orElse(0);
        boolean shared = type == MapType.ARRAY && btf != null && typeId != 0 && hasGlobalVariable(btf, section);
        MapCreate definition = MapCreate.builder(type.number())
                .name(kernelName(section, type == MapType.ARRAY && section.lastIndexOf('.') == 0))
                .keySize(Integer.BYTES)
                .valueSize(size)
                .maxEntries(1)
                .flags((readOnly ? MapCreate.RDONLY_PROG : 0) | (shared ? MapCreate.MMAPABLE : 0))
                .btfValueTypeId(typeId)
                .build();
        return MapSpec.of(section, definition).withFrozen(readOnly);
    }

    private static boolean hasGlobalVariable(Btf types, String section) {
        return described(types, section).entries().stream()
                .anyMatch(entry -> types.type(entry.type()) instanceof BtfType.Variable variable
                        && variable.linkage() != BtfType.Func.STATIC);
    }

    /** The name shows in the verifier's log, so it is the one that libbpf gives: {@code my_objec.rodata}. */
    private String kernelName(String section, boolean prefixed) {
        int room = prefixed ? Math.max(0, KERNEL_NAME_LENGTH - Math.max(SHORTEST_SUFFIX, section.length())) : 0;
        byte[] prefix = objectName.getBytes(StandardCharsets.UTF_8);
        StringBuilder name =
                new StringBuilder(new String(prefix, 0, Math.min(room, prefix.length), StandardCharsets.ISO_8859_1));
        name.append(section).setLength(Math.min(name.length(), KERNEL_NAME_LENGTH));
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c > 'z' || !(c == '.' || Character.isLetterOrDigit(c))) {
                name.setCharAt(i, '_');
            }
        }
        return name.toString();
    }
}
