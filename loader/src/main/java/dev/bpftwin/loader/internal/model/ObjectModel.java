package dev.bpftwin.loader.internal.model;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the loader knows of an object.
 *
 * @param kernelVersion the {@code version} section's number, or 0
 * @param sectionMaps for each data section in BTF, the index of the map that holds its variables
 * @param structOps the struct_ops tables, by their map's index
 */
public record ObjectModel(
        String name,
        ByteOrder byteOrder,
        String license,
        int kernelVersion,
        @Nullable Btf btf,
        Map<String, Program> programs,
        Code code,
        List<MapSpec> maps,
        Map<String, Integer> sectionMaps,
        List<Extern> externs,
        Map<Integer, StructOps> structOps,
        Reading reading) {
    /** The name of the section and the map that hold the {@code __kconfig} variables. */
    public static final String KCONFIG = ".kconfig";

    /**
     * The object's functions, and what they share.
     *
     * @param coreQueries what the CO-RE relocations ask, in the order of the file
     * @param jumpTables each table's targets, as instructions of the section that uses it
     */
    public record Code(List<Function> functions, List<CoreQuery> coreQueries, List<List<Integer>> jumpTables) {
        /** Returns the functions that a program may run, itself first, and nearer ones before those that they call. */
        public Set<Integer> reachedBy(Program program) {
            return reachedBy(List.of(program));
        }

        public Set<Integer> reachedBy(Collection<Program> programs) {
            Set<Integer> reached = new LinkedHashSet<>();
            for (Program program : programs) {
                reached.add(program.function());
                if (program.exceptionCallback() >= 0) {
                    reached.add(program.exceptionCallback());
                }
            }
            List<Integer> order = new ArrayList<>(reached);
            for (int next = 0; next < order.size(); next++) {
                for (int callee : functions.get(order.get(next)).targets(Relocation.Kind.FUNCTION)) {
                    if (reached.add(callee)) {
                        order.add(callee);
                    }
                }
            }
            return reached;
        }

        /** Returns the maps that a program's code names. */
        public Set<Integer> mapsOf(Program program) {
            Set<Integer> used = new LinkedHashSet<>();
            reachedBy(program).forEach(index -> used.addAll(functions.get(index).targets(Relocation.Kind.MAP)));
            return used;
        }
    }

    public Program program(String programName) {
        Program program = programs.get(programName);
        if (program == null) {
            throw new IllegalArgumentException(name + " has no program " + programName);
        }
        return program;
    }

    /** Returns the functions that are no programs, in the order of the file. */
    public List<Integer> subprograms() {
        Set<Integer> entries = programs.values().stream().map(Program::function).collect(Collectors.toSet());
        return IntStream.range(0, code.functions().size())
                .filter(index -> !entries.contains(index))
                .boxed()
                .toList();
    }

    public int mapIndex(String mapName) {
        for (int i = 0; i < maps.size(); i++) {
            if (maps.get(i).name().equals(mapName)) {
                return i;
            }
        }
        throw new IllegalArgumentException(name + " has no map " + mapName);
    }

    /** Returns the types, for a part that cannot exist without them. */
    public Btf types() {
        return Objects.requireNonNull(btf);
    }

    public ObjectModel withProgram(ProgramSpec spec) {
        Program old = program(spec.name());
        Map<String, Program> changed = new LinkedHashMap<>(programs);
        changed.put(spec.name(), new Program(spec, old.function(), old.exceptionCallback()));
        return with(changed, maps, reading);
    }

    public ObjectModel withMap(MapSpec map) {
        List<MapSpec> changed = new ArrayList<>(maps);
        changed.set(mapIndex(map.name()), map);
        return with(programs, changed, reading.withoutFaultOfMap(map.name()));
    }

    public ObjectModel withMaps(List<MapSpec> changed) {
        return with(programs, changed, reading);
    }

    public ObjectModel with(Map<String, Program> newPrograms, List<MapSpec> newMaps, Reading newReading) {
        return new ObjectModel(
                name,
                byteOrder,
                license,
                kernelVersion,
                btf,
                newPrograms,
                code,
                List.copyOf(newMaps),
                sectionMaps,
                externs,
                structOps,
                newReading);
    }
}
