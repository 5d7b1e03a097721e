package dev.bpftwin.loader.internal.model;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
        Map<Integer, StructOps> structOps) {
    /** The name of the section and the map that hold the {@code __kconfig} variables. */
    public static final String KCONFIG = ".kconfig";

    /**
     * The object's functions, and what they share.
     *
     * @param coreQueries what the CO-RE relocations ask, in the order of the file
     * @param jumpTables each table's targets, as instructions of the section that uses it
     */
    public record Code(List<Function> functions, List<CoreQuery> coreQueries, List<List<Integer>> jumpTables) {}

    public Program program(String programName) {
        Program program = programs.get(programName);
        if (program == null) {
            throw new IllegalArgumentException(name + " has no program " + programName);
        }
        return program;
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
        return new ObjectModel(
                name, byteOrder, license, kernelVersion, btf, changed, code, maps, sectionMaps, externs, structOps);
    }

    public ObjectModel withMaps(List<MapSpec> changed) {
        return new ObjectModel(
                name,
                byteOrder,
                license,
                kernelVersion,
                btf,
                programs,
                code,
                List.copyOf(changed),
                sectionMaps,
                externs,
                structOps);
    }
}
