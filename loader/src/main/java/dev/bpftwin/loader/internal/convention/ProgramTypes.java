package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.internal.model.ContextType;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.SectionMeaning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Gives each program its type: from its section's name as the loader reads it, or else from the best evidence that the
 * object holds. A program that is left without one fails when it is loaded.
 */
final class ProgramTypes {
    private final Draft draft;
    /** The programs whose type was inferred, by what they were loaded as and why. */
    private final Map<String, List<String>> inferred = new LinkedHashMap<>();

    ProgramTypes(Draft draft) {
        this.draft = draft;
    }

    void settle() {
        enterNumberedSections();
        for (Program program : List.copyOf(draft.programs.values())) {
            if (!draft.placed.contains(program.spec().name())) {
                readSectionName(program);
            }
        }
        if (untyped().isEmpty()) {
            return;
        }
        Set<Integer> callees = draft.callees();
        untyped().stream()
                .filter(program -> callees.contains(program.function()))
                .forEach(subprogram -> draft.programs.remove(subprogram.spec().name()));
        if (draft.conventions == Conventions.AUTO || draft.conventions == Conventions.IPROUTE2) {
            infer();
        }
    }

    private List<Program> untyped() {
        return draft.programs.values().stream()
                .filter(program -> program.spec().type() == ProgramType.UNSPEC)
                .toList();
    }

    /** iproute2 puts the program of section {@code ID/KEY} into the program array with that id. */
    private void enterNumberedSections() {
        if (draft.findings.programArrayIds().isEmpty()) {
            return;
        }
        Map<String, Map<Integer, String>> elements = new HashMap<>();
        draft.written.programs().forEach((name, program) -> {
            String[] pieces = program.spec().section().split("/", -1);
            Optional<Long> key = pieces.length == 2 ? MapField.number(pieces[1], Integer.SIZE - 1) : Optional.empty();
            Optional<String> array =
                    MapField.number(pieces[0], Integer.SIZE).map(draft.findings.programArrayIds()::get);
            if (key.isPresent() && array.isPresent()) {
                draft.findings.rely(Habit.NUMBERED_SECTIONS, program.spec().section());
                elements.computeIfAbsent(array.get(), first -> new HashMap<>())
                        .put(key.get().intValue(), name);
            }
        });
        elements.forEach((name, numbered) -> {
            MapSpec array = draft.map(name).orElseThrow();
            // What the application has put there goes first.
            numbered.putAll(array.slots());
            draft.replace(array.withSlots(numbered));
        });
    }

    private void readSectionName(Program program) {
        ProgramSpec spec = program.spec();
        String section = spec.section();
        boolean exact = spec.type() != ProgramType.UNSPEC;
        if (exact && draft.conventions == Conventions.AUTO) {
            return;
        }
        Optional<String> standard = exact ? Optional.of(section) : SectionMeaning.knownPrefix(section);
        ProgramSpec typed = exact ? spec : standard.map(spec::loadedAs).orElse(spec);
        List<Conventions> takers = standard.map(known -> SectionNames.takers(section, known, typed.type()))
                .orElse(List.of(Conventions.IPROUTE2));
        if (draft.conventions == Conventions.AUTO || takers.contains(draft.conventions)) {
            draft.replace(program, typed);
        } else if (draft.conventions == Conventions.IPROUTE2 && exact) {
            draft.programFaults.put(spec.name(), "iproute2 loads no program of section " + section);
        }
        // aya refuses a whole file for one name. The others leave such a program to the application.
        if (draft.conventions == Conventions.AUTO || draft.conventions == Conventions.AYA) {
            Habit habit = exact || standard.isEmpty() ? Habit.SECTION_NAMES : Habit.SECTION_PREFIXES;
            draft.findings.reliances().add(new Findings.Reliance(habit, section, takers));
        }
    }

    /** A kernel lets only programs of one type share an array, so that evidence goes before any other. */
    private void infer() {
        Map<String, Set<String>> arrays = arrayMembers();
        inferFromArrays(arrays);
        if (draft.written.btf() != null) {
            inferFrom(
                    "its context parameter",
                    program -> ContextType.of(program.spec().name(), draft.written.types())
                            .impliedSection());
            inferFromArrays(arrays);
        }
        inferFrom(
                "its use of its context",
                program -> ContextUse.section(draft.functions().get(program.function())));
        inferFromArrays(arrays);
        if (!inferred.isEmpty()) {
            List<String> parts = new ArrayList<>();
            inferred.forEach((how, names) -> parts.add(Draft.some(names) + " as " + how));
            draft.remark(
                    Remark.Kind.ASSUMPTION,
                    "inferred program types, which --section overrides: " + String.join("; ", parts));
        }
    }

    private void inferFrom(String evidence, Function<Program, Optional<String>> guess) {
        for (Program program : untyped()) {
            guess.apply(program).ifPresent(section -> assume(program, section, evidence));
        }
    }

    private void assume(Program program, String section, String evidence) {
        ProgramSpec typed = program.spec().loadedAs(section);
        if (draft.conventions == Conventions.AUTO || SectionNames.iproute2Loads(typed.type())) {
            draft.replace(program, typed);
            inferred.computeIfAbsent(section + ", from " + evidence, first -> new ArrayList<>())
                    .add(typed.name());
        }
    }

    /** Returns, for each program array, the programs that it starts with or that use it. */
    private Map<String, Set<String>> arrayMembers() {
        Map<String, Set<String>> members = new LinkedHashMap<>();
        for (MapSpec map : draft.maps) {
            if (MapKinds.holdsPrograms(map.definition())) {
                members.put(map.name(), new LinkedHashSet<>(map.slots().values()));
            }
        }
        if (!members.isEmpty()) {
            draft.programs.forEach((name, program) -> draft.written
                    .code()
                    .mapsOf(program)
                    .forEach(index -> members.getOrDefault(draft.maps.get(index).name(), new LinkedHashSet<>())
                            .add(name)));
        }
        return members;
    }

    private void inferFromArrays(Map<String, Set<String>> arrays) {
        int left;
        do {
            left = untyped().size();
            arrays.forEach(this::inferFromArray);
        } while (untyped().size() < left);
    }

    private void inferFromArray(String array, Set<String> names) {
        List<Program> members = names.stream()
                .flatMap(name -> Optional.ofNullable(draft.programs.get(name)).stream())
                .toList();
        members.stream()
                .map(Program::spec)
                .filter(spec -> spec.type() != ProgramType.UNSPEC && spec.type() != ProgramType.EXT)
                .findFirst()
                .ifPresent(known -> members.stream()
                        .filter(member -> member.spec().type() == ProgramType.UNSPEC)
                        .forEach(member -> assume(member, known.effectiveSection(), "program array " + array)));
    }
}
