package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.StructOps;
import java.nio.ByteBuffer;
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
    private final Conventions conventions;
    private final Findings findings;
    private final List<MapSpec> maps = new ArrayList<>();
    private final Map<Place, Integer> declared = new HashMap<>();
    private final Map<Integer, Integer> bySection = new HashMap<>();
    private final Map<String, Integer> sectionMaps = new LinkedHashMap<>();
    private final Map<Integer, StructOps> structOps = new LinkedHashMap<>();

    private record Place(int section, long offset) {}

    MapReader(
            ElfFile elf,
            String fileName,
            @Nullable Btf btf,
            FunctionTable functions,
            Conventions conventions,
            Findings findings) {
        this.elf = elf;
        this.conventions = conventions;
        this.findings = findings;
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

    /** Returns the map whose definition starts at a place. */
    OptionalInt declaredAt(int section, long offset) {
        return optional(declared.get(new Place(section, offset)));
    }

    /** Returns the map that holds a section's variables. */
    OptionalInt holding(ElfFile.Section section) {
        String name = section.name();
        boolean readOnly = name.startsWith(".rodata");
        // Made only once code refers to it, since libbpf passes over such a section.
        if (!bySection.containsKey(section.index())
                && section.size() > 0
                && (readOnly || name.startsWith(".data") || name.startsWith(".bss"))) {
            findings.rely(Habit.DATA_SECTION_PREFIXES, name);
            addData(section, MapType.ARRAY, readOnly);
        }
        return optional(bySection.get(section.index()));
    }

    private static OptionalInt optional(@Nullable Integer index) {
        return index == null ? OptionalInt.empty() : OptionalInt.of(index);
    }

    void read(List<Extern> externs) {
        elf.section(DECLARATIONS).ifPresent(this::readDeclarations);
        for (LegacyMapReader.Found legacy : new LegacyMapReader(elf, btf, findings).read()) {
            declare(legacy.symbol().section(), legacy.symbol().value(), legacy.map());
        }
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
                if (!name.endsWith(".link")) {
                    findings.rely(Habit.STRUCT_OPS_WITHOUT_LINK, section.name());
                }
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

    private void declare(int section, long offset, MapSpec map) {
        declared.put(new Place(section, offset), maps.size());
        maps.add(map);
    }

    private void readDeclarations(ElfFile.Section section) {
        Btf types = typesFor(section);
        NavigableMap<Integer, @Nullable MapDeclaration> declarations = new TreeMap<>();
        for (BtfType.SectionEntry entry : described(types, DECLARATIONS).entries()) {
            BtfType.Variable variable = (BtfType.Variable) types.type(entry.type());
            MapSpec map = MapSpec.of(MapCreate.builder(MapType.UNSPEC.number())
                    .name(variable.name())
                    .build());
            try {
                if (variable.linkage() != BtfType.Func.GLOBAL) {
                    throw new BadInputException("map " + variable.name() + " must not be static");
                }
                MapDeclaration declaration = new MapDeclaration(types, variable.name(), variable.type(), findings);
                map = declaration.spec();
                declarations.put(entry.offset(), declaration);
            } catch (BadInputException e) {
                findings.mapFaults().put(variable.name(), String.valueOf(e.getMessage()));
                declarations.put(entry.offset(), null);
            }
            declare(section.index(), entry.offset(), map);
        }
        readInitialValues(section, declarations);
    }

    private void readInitialValues(
            ElfFile.Section section, NavigableMap<Integer, @Nullable MapDeclaration> declarations) {
        Map<Integer, Map<Integer, String>> slots = new HashMap<>();
        for (ElfFile.Use use : elf.uses(section)) {
            Integer start = declarations.floorKey(use.offset());
            if (start == null) {
                throw new BadInputException("a relocation in section " + DECLARATIONS + " belongs to no map");
            }
            int index = declaredAt(section.index(), start).orElseThrow();
            MapDeclaration declaration = declarations.get(start);
            try {
                if (declaration != null) {
                    slots.computeIfAbsent(index, first -> new HashMap<>())
                            .put(declaration.slotAt(use.offset() - start), initialValue(section, use));
                }
            } catch (BadInputException e) {
                findings.mapFaults().putIfAbsent(maps.get(index).name(), String.valueOf(e.getMessage()));
            }
        }
        slots.forEach((index, values) -> {
            maps.set(index, maps.get(index).withSlots(values));
            if (MapKinds.holdsPrograms(maps.get(index).definition())) {
                findings.rely(Habit.INITIAL_PROGRAMS, maps.get(index).name());
            }
        });
    }

    /** Returns the name of what a pointer points to. To what is static, it points by an offset into its section. */
    private String initialValue(ElfFile.Section section, ElfFile.Use use) {
        ElfFile.Symbol symbol = use.symbol();
        if (!symbol.name().isEmpty()) {
            return symbol.name();
        }
        long offset = ByteBuffer.wrap(elf.bytes(section, use.offset(), Long.BYTES))
                .order(elf.order())
                .getLong();
        FunctionTable.Draft function = functions.containing(symbol.section(), offset / Instruction.BYTES);
        OptionalInt map = declaredAt(symbol.section(), offset);
        return function != null
                ? function.symbol.name()
                : map.isPresent() ? maps.get(map.getAsInt()).name() : "";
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
            addData(section, perCpu ? MapType.PERCPU_ARRAY : MapType.ARRAY, readOnly);
        }
    }

    private void addData(ElfFile.Section section, MapType type, boolean readOnly) {
        MapSpec map = dataMap(section.name(), type, section.size(), readOnly);
        bySection.put(section.index(), maps.size());
        sectionMaps.putIfAbsent(section.name(), maps.size());
        maps.add(section.type() == ElfFile.NOBITS ? map : map.withContents(elf.bytes(section)));
    }

    private static boolean isIn(String section, String family) {
        return section.startsWith(family)
                && (section.length() == family.length() || section.charAt(family.length()) == '.');
    }

    private MapSpec dataMap(String section, MapType type, int size, boolean readOnly) {
        int typeId = btf == null ? 0 : btf.find(section, BtfKind.DATASEC).orElse(0);
        boolean shared = type == MapType.ARRAY && btf != null && typeId != 0 && hasGlobalVariable(btf, section);
        boolean namesObject = conventions != Conventions.CILIUM && conventions != Conventions.AYA;
        MapCreate definition = MapCreate.builder(type.number())
                .name(kernelName(section, namesObject && type == MapType.ARRAY && section.lastIndexOf('.') == 0))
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
