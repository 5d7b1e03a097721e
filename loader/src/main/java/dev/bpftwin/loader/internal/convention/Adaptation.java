package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Reading;
import dev.bpftwin.loader.internal.model.Relocation;
import dev.bpftwin.text.internal.Glob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Takes an object through its application's settings, and then through its loader's conventions. */
public final class Adaptation {
    private static final String TEXT = ".text";

    private final Draft draft;
    private final InnerMaps innerMaps;
    private final Set<String> sizedMaps = new HashSet<>();

    public Adaptation(ObjectModel written, Findings findings, Conventions conventions) {
        draft = new Draft(written, findings, conventions);
        innerMaps = new InnerMaps(draft);
    }

    /** Makes a change, and tells whether it matched anything. */
    public boolean apply(Change change) {
        return change instanceof SectionChange section ? move(section) : changeMaps((MapChange) change);
    }

    private boolean move(SectionChange change) {
        promoteSubprograms(change);
        boolean matched = false;
        for (Program program : List.copyOf(draft.programs.values())) {
            ProgramSpec spec = program.spec();
            Program original = draft.written.programs().get(spec.name());
            if (change.matches(
                    spec.name(), original == null ? TEXT : original.spec().section())) {
                draft.replace(program, spec.withSection(change.section()));
                draft.placed.add(spec.name());
                matched = true;
            }
        }
        return matched;
    }

    /** Beside programs, a function is meant only if it is named: a wildcard would catch unused library code. */
    private void promoteSubprograms(SectionChange change) {
        if (!draft.written.programs().isEmpty() && change.pattern().contains("*")) {
            return;
        }
        Set<Integer> callees = draft.callees();
        for (int index = 0; index < draft.functions().size(); index++) {
            String name = draft.functions().get(index).name();
            if (!callees.contains(index) && change.matches(name, TEXT)) {
                draft.programs.putIfAbsent(name, new Program(ProgramSpec.of(name, TEXT), index, -1));
            }
        }
    }

    private boolean changeMaps(MapChange change) {
        boolean matched = false;
        for (MapSpec map : List.copyOf(draft.maps)) {
            matched |= Glob.matches(change.pattern(), map.name()) && edit(map, change.edit());
        }
        return matched;
    }

    /** Tells whether the edit suits the map, since a wildcard may match maps of any kind. */
    private boolean edit(MapSpec map, MapChange.Edit edit) {
        MapCreate definition = map.definition();
        if (edit instanceof MapChange.Attribute attribute && !attribute.ofInner()) {
            draft.replace(map.withDefinition(attribute.field().set(definition, attribute.value())));
            if (attribute.field() == MapField.MAX_ENTRIES) {
                sizedMaps.add(map.name());
            }
        } else if (edit instanceof MapChange.Pinning pinning) {
            draft.replace(map.withPinned(pinning.byName()));
            draft.findings.forget(Habit.OWN_PINNING, map.name());
            draft.findings.forget(Habit.LEGACY_NAMESPACES, map.name());
        } else if (edit instanceof MapChange.Creation creation) {
            draft.replace(map.withAutocreate(creation.wanted()));
        } else if (edit instanceof MapChange.Element element
                && (MapKinds.holdsMaps(definition) || MapKinds.holdsPrograms(definition))) {
            Map<Integer, String> slots = new HashMap<>(map.slots());
            slots.put(element.key(), element.name());
            draft.replace(map.withSlots(slots));
        } else if (MapKinds.holdsMaps(definition)) {
            innerMaps.edit(map.name(), edit);
        } else {
            return false;
        }
        return true;
    }

    /** Returns the object as it would be submitted. */
    public ObjectModel finish() {
        new ProgramTypes(draft).settle();
        MapCompletion.complete(draft);
        innerMaps.settle();
        noteMixedMapStyles();
        Reading.Linking linking = linking();
        new Strictness(draft).judge();
        noteUncheckedCode();
        Reading reading = new Reading(
                draft.conventions,
                linking,
                Map.copyOf(draft.programFaults),
                Map.copyOf(draft.findings.mapFaults()),
                Set.copyOf(sizedMaps),
                List.copyOf(draft.remarks));
        if (linking == Reading.Linking.WHOLE_TEXT) {
            draft.maps.replaceAll(Adaptation::unnamed);
        }
        return draft.written.with(draft.programs, draft.maps, reading);
    }

    /** iproute2's own loader knows no data, externs or declared maps, and libbpf no longer knows its maps. */
    private void noteMixedMapStyles() {
        if (!draft.findings.reliesOn(Habit.LEGACY_MAPS)) {
            return;
        }
        Set<String> legacy = draft.findings.subjectsOf(Habit.LEGACY_MAPS);
        draft.functions().forEach(function -> {
            for (Relocation use : function.relocations()) {
                String subject = switch (use.kind()) {
                    case MAP, MAP_VALUE -> draft.maps.get(use.target()).name();
                    case EXTERN -> draft.written.externs().get(use.target()).name();
                    case FUNCTION, JUMP_TABLE -> null;
                };
                if (subject != null && !legacy.contains(subject)) {
                    draft.findings.rely(Habit.LEGACY_MAPS_BESIDE_DATA, subject);
                }
            }
        });
    }

    private Reading.Linking linking() {
        if (draft.conventions == Conventions.CILIUM) {
            return Reading.Linking.BREADTH_FIRST;
        }
        boolean builtIn = draft.conventions == Conventions.IPROUTE2
                && (draft.findings.reliesOn(Habit.LEGACY_MAPS) || draft.findings.reliesOn(Habit.UNTYPED_SYMBOLS));
        return builtIn ? Reading.Linking.WHOLE_TEXT : Reading.Linking.DEPTH_FIRST;
    }

    /** A name shows in the log, and iproute2's own loader gives none. */
    private static MapSpec unnamed(MapSpec map) {
        return map.withDefinition(map.definition().toBuilder().name("").build());
    }

    private void noteUncheckedCode() {
        Set<Integer> reached = draft.written.code().reachedBy(draft.programs.values());
        List<String> functions = new ArrayList<>();
        for (int index = 0; index < draft.functions().size(); index++) {
            if (!reached.contains(index)) {
                functions.add(draft.functions().get(index).name());
            }
        }
        if (!functions.isEmpty()) {
            draft.remark(
                    Remark.Kind.UNCHECKED,
                    draft.programs.isEmpty()
                            ? "nothing was checked, as no function has a SEC() (" + Draft.some(functions)
                                    + "); to load them as programs, give " + new SectionChange(TEXT, "SECTION")
                            : "not checked, as no program calls them: " + Draft.some(functions));
        }
        if (!draft.findings.strayCode().isEmpty()) {
            draft.remark(Remark.Kind.UNCHECKED, "not checked: " + Draft.some(draft.findings.strayCode()));
        }
    }
}
