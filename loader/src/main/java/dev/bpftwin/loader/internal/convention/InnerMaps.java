package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives each map of maps its template: the one that the application or the object names, or else a stand-in. */
final class InnerMaps {
    private final Draft draft;
    private final Map<String, List<MapChange.Attribute>> changes = new HashMap<>();
    private final List<String> standIns = new ArrayList<>();

    InnerMaps(Draft draft) {
        this.draft = draft;
    }

    /** Keeps an edit for later, as the map that it names may yet be changed itself. */
    void edit(String outer, MapChange.Edit edit) {
        draft.findings.forget(Habit.INNER_MAP_BY_INDEX, outer);
        if (edit instanceof MapChange.InnerMap inner) {
            if (draft.map(inner.name()).isEmpty()) {
                throw new BadInputException("there is no map " + inner.name() + " to be the inner map of " + outer);
            }
            draft.findings.innerMaps().put(outer, inner.name());
        } else {
            changes.computeIfAbsent(outer, first -> new ArrayList<>()).add((MapChange.Attribute) edit);
        }
    }

    void settle() {
        for (int index = 0; index < draft.maps.size(); index++) {
            MapSpec map = draft.maps.get(index);
            if (MapKinds.holdsMaps(map.definition())) {
                draft.replace(map.withInner(template(index, map)));
            }
        }
        if (!standIns.isEmpty() && draft.conventions == Conventions.AUTO) {
            draft.remark(
                    Remark.Kind.ASSUMPTION,
                    "made up inner maps to suit the code, so their sizes are not checked: " + Draft.some(standIns)
                            + "; give --map 'NAME.inner=MAP', or 'NAME.inner.FIELD=VALUE' for type, key_size and value_size");
        }
    }

    private MapCreate template(int index, MapSpec map) {
        List<MapChange.Attribute> edits = changes.getOrDefault(map.name(), List.of());
        Optional<MapCreate> stated = Optional.ofNullable(
                        draft.findings.innerMaps().get(map.name()))
                .flatMap(draft::map)
                .map(MapSpec::definition)
                .or(map::inner)
                .or(() -> map.slots().values().stream()
                        .findFirst()
                        .flatMap(draft::map)
                        .map(MapSpec::definition));
        MapCreate template = stated.orElseGet(() -> standIn(index, map, edits));
        for (MapChange.Attribute edit : edits) {
            template = edit.field().set(template, edit.value());
        }
        return template;
    }

    private MapCreate standIn(int index, MapSpec map, List<MapChange.Attribute> edits) {
        Optional<MapChange.Attribute> type =
                edits.stream().filter(edit -> edit.field() == MapField.TYPE).reduce((a, b) -> b);
        MapCreate template = type.map(given -> PlainMaps.of((int) given.value()))
                .orElseGet(() -> InnerMapUse.template(index, draft.functions()));
        if (edits.isEmpty() && map.autocreate()) {
            draft.findings.rely(Habit.NO_INNER_MAP, map.name());
            standIns.add("a " + MapKinds.typeName(template) + " in " + map.name());
        }
        return template.toBuilder().name(map.name() + ".inner").build();
    }
}
