package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** An object while its programs and maps are being settled. The steps of {@link Adaptation} share it. */
final class Draft {
    private static final int NAMES_SHOWN = 3;

    final ObjectModel written;
    final Findings findings;
    final Conventions conventions;
    final Map<String, Program> programs;
    final List<MapSpec> maps;
    final Map<String, String> programFaults = new HashMap<>();
    final List<Remark> remarks = new ArrayList<>();
    /** The programs whose section the application has chosen. */
    final Set<String> placed = new HashSet<>();

    private final Map<String, Integer> mapIndices = new HashMap<>();

    Draft(ObjectModel written, Findings findings, Conventions conventions) {
        this.written = written;
        this.findings = findings;
        this.conventions = conventions;
        programs = new LinkedHashMap<>(written.programs());
        maps = new ArrayList<>(written.maps());
        for (int index = 0; index < maps.size(); index++) {
            mapIndices.putIfAbsent(maps.get(index).name(), index);
        }
    }

    List<Function> functions() {
        return written.code().functions();
    }

    /** Returns the functions that some function calls, or takes the address of. */
    Set<Integer> callees() {
        Set<Integer> callees = new HashSet<>();
        functions().forEach(function -> callees.addAll(function.targets(Relocation.Kind.FUNCTION)));
        programs.values().forEach(program -> callees.add(program.exceptionCallback()));
        return callees;
    }

    Optional<MapSpec> map(String name) {
        return Optional.ofNullable(mapIndices.get(name)).map(maps::get);
    }

    void replace(MapSpec map) {
        maps.set(mapIndices.getOrDefault(map.name(), -1), map);
    }

    void replace(Program program, ProgramSpec spec) {
        programs.put(spec.name(), new Program(spec, program.function(), program.exceptionCallback()));
    }

    void remark(Remark.Kind kind, String text) {
        remarks.add(new Remark(kind, text));
    }

    /** Returns the first few names, and how many more there are. */
    static String some(Collection<String> names) {
        String shown = String.join(", ", names.stream().limit(NAMES_SHOWN).toList());
        return names.size() <= NAMES_SHOWN ? shown : shown + " and " + (names.size() - NAMES_SHOWN) + " more";
    }
}
