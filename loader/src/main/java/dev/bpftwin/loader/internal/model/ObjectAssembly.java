package dev.bpftwin.loader.internal.model;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Reference;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Resolves the names in functions that were given as instructions, and types those functions if they need it. */
public final class ObjectAssembly {
    private final List<MapSpec> maps;
    private final List<Source> sources;
    private final @Nullable Btf given;
    private final Map<String, Integer> mapIndices = new HashMap<>();
    private final Map<String, Integer> functionIndices = new HashMap<>();
    private final Map<Extern, Integer> externs = new LinkedHashMap<>();
    private int madeUpPrototype;

    /** A function before its names are resolved; {@code program} is null for a subprogram. */
    public record Source(
            String name, @Nullable ProgramSpec program, List<Instruction> code, List<Reference> references) {}

    public ObjectAssembly(List<MapSpec> maps, List<Source> sources, @Nullable Btf given) {
        this.maps = maps;
        this.sources = sources;
        this.given = given;
        maps.forEach(map -> define(mapIndices, "map", map.name()));
        sources.forEach(source -> define(functionIndices, "function", source.name()));
    }

    private static void define(Map<String, Integer> indices, String what, String name) {
        if (indices.putIfAbsent(name, indices.size()) != null) {
            throw new BadInputException(what + " " + name + " is defined twice");
        }
    }

    public ObjectModel assemble(String name, String license) {
        BtfBuilder types = null;
        if (sources.stream().anyMatch(this::needsTypes)) {
            types = given == null ? new BtfBuilder() : new BtfBuilder(given);
        }
        List<Function> functions = new ArrayList<>();
        Map<String, Program> programs = new LinkedHashMap<>();
        for (Source source : sources) {
            if (source.program() != null) {
                programs.put(source.name(), new Program(source.program(), functions.size(), -1));
            }
            List<Relocation> relocations = source.references().stream()
                    .sorted(Comparator.comparingInt(Reference::instruction))
                    .map(reference -> resolve(source, reference))
                    .toList();
            List<FunctionInfo> info = types == null ? List.of() : describe(source, types);
            functions.add(new Function(source.name(), 0, source.code(), relocations, List.of(), info, List.of(), null));
        }
        Map<String, Integer> sectionMaps = new HashMap<>();
        for (MapSpec map : maps) {
            for (String held : map.slots().values()) {
                if (!(map.definition().type() == MapType.PROG_ARRAY.number() ? programs : mapIndices)
                        .containsKey(held)) {
                    throw new BadInputException(
                            "map " + map.name() + " starts with " + held + ", which is not defined");
                }
            }
            if (given != null && given.find(map.name(), BtfKind.DATASEC).isPresent()) {
                sectionMaps.put(map.name(), lookUp(mapIndices, "map", map.name()));
            }
        }
        return new ObjectModel(
                name,
                ByteOrder.LITTLE_ENDIAN,
                license,
                0,
                types == null ? given : types.build(),
                programs,
                new ObjectModel.Code(functions, List.of(), List.of()),
                maps,
                sectionMaps,
                List.copyOf(externs.keySet()),
                Map.of(),
                Reading.PLAIN);
    }

    private Relocation resolve(Source source, Reference reference) {
        int at = reference.instruction();
        String name = reference.name();
        List<Instruction> code = source.code();
        boolean callable =
                reference.kind() == Reference.Kind.FUNCTION || reference.kind() == Reference.Kind.KERNEL_FUNCTION;
        if (at < 0
                || at >= code.size()
                || !(code.get(at).isWideLoad()
                        ? at + 1 < code.size()
                        : callable && code.get(at).isCall())) {
            throw new BadInputException("instruction " + at + " of " + source.name() + " cannot refer to " + name);
        }
        return switch (reference.kind()) {
            case MAP -> new Relocation(at, Relocation.Kind.MAP, lookUp(mapIndices, "map", name), 0);
            case MAP_VALUE ->
                new Relocation(at, Relocation.Kind.MAP_VALUE, lookUp(mapIndices, "map", name), reference.offset());
            case FUNCTION -> new Relocation(at, Relocation.Kind.FUNCTION, lookUp(functionIndices, "function", name), 0);
            case KERNEL_FUNCTION -> extern(at, name, Extern.Kind.FUNCTION);
            case KERNEL_VARIABLE -> extern(at, name, Extern.Kind.VARIABLE);
        };
    }

    private Relocation extern(int at, String name, Extern.Kind kind) {
        int index = externs.computeIfAbsent(new Extern(name, kind, false, 0, 0), added -> externs.size());
        return new Relocation(at, Relocation.Kind.EXTERN, index, 0);
    }

    private static int lookUp(Map<String, Integer> indices, String what, String name) {
        Integer index = indices.get(name);
        if (index == null) {
            throw new BadInputException(what + " " + name + " is not defined");
        }
        return index;
    }

    /** The kernel takes a function's address only if it has a type, and then every function must have one. */
    private boolean needsTypes(Source source) {
        List<Instruction> code = source.code();
        return (given != null && given.find(source.name(), BtfKind.FUNC).isPresent())
                || code.stream().anyMatch(insn -> insn.isWideLoad() && insn.src() == Opcodes.PSEUDO_FUNC)
                || source.references().stream()
                        .filter(reference -> reference.kind() == Reference.Kind.FUNCTION)
                        .map(Reference::instruction)
                        .anyMatch(at ->
                                at >= 0 && at < code.size() && code.get(at).isWideLoad());
    }

    private List<FunctionInfo> describe(Source source, BtfBuilder types) {
        Set<Integer> named =
                source.references().stream().map(Reference::instruction).collect(Collectors.toSet());
        Set<Integer> starts = new TreeSet<>(Set.of(0));
        for (int at = 0; at < source.code().size(); at++) {
            Instruction insn = source.code().get(at);
            long target = at + 1L + insn.imm();
            if (Calls.namesFunction(insn)
                    && !named.contains(at)
                    && target > 0
                    && target < source.code().size()) {
                starts.add((int) target);
            }
        }
        List<FunctionInfo> info = new ArrayList<>();
        for (int start : starts) {
            String name = start == 0 ? source.name() : source.name() + "_" + start;
            OptionalInt id = given == null ? OptionalInt.empty() : given.find(name, BtfKind.FUNC);
            info.add(new FunctionInfo(start, id.isPresent() ? id.getAsInt() : makeUp(name, types)));
        }
        return info;
    }

    private int makeUp(String name, BtfBuilder types) {
        if (madeUpPrototype == 0) {
            int result = types.add(new BtfType.Int("long", Long.BYTES, BtfType.Int.SIGNED, 0, Long.SIZE));
            madeUpPrototype = types.add(new BtfType.Prototype(result, List.of()));
        }
        return types.add(new BtfType.Func(name, madeUpPrototype, BtfType.Func.STATIC));
    }
}
