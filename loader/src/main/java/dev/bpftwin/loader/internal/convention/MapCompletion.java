package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.MapKinds;
import java.util.List;

/** Fills in the sizes that some loaders let a definition leave out, and finds the maps that none could create. */
final class MapCompletion {
    private static final int SMALLEST_PAGE = 4096;
    /** The size of {@code struct bpf_devmap_val} and {@code struct bpf_cpumap_val}. */
    private static final int REDIRECT_VALUE_BYTES = 8;

    private final Draft draft;
    private final String name;

    private MapCompletion(Draft draft, String name) {
        this.draft = draft;
        this.name = name;
    }

    static void complete(Draft draft) {
        for (MapSpec map : List.copyOf(draft.maps)) {
            MapCompletion completion = new MapCompletion(draft, map.name());
            MapSpec completed = map.withDefinition(completion.withSizes(map.definition()));
            draft.replace(map.inner()
                    .map(completion::withSizes)
                    .map(completed::withInner)
                    .orElse(completed));
            completion.findFaults(map);
        }
    }

    private MapCreate withSizes(MapCreate map) {
        boolean typed = map.btfValueTypeId() != 0;
        switch (MapKinds.type(map)) {
            case PERF_EVENT_ARRAY -> {
                MapCreate keyed = map.keySize() == 0
                        ? resized(map, MapField.KEY_SIZE, Integer.BYTES, Habit.SIZELESS_PERF_ARRAYS)
                        : map;
                return map.valueSize() == 0 || (typed && map.valueSize() != Integer.BYTES)
                        ? resized(keyed, MapField.VALUE_SIZE, Integer.BYTES, Habit.SIZELESS_PERF_ARRAYS)
                        : keyed;
            }
            case RINGBUF -> {
                if (map.maxEntries() != 0
                        && (Integer.bitCount(map.maxEntries()) != 1
                                || Integer.compareUnsigned(map.maxEntries(), SMALLEST_PAGE) < 0)) {
                    draft.findings.rely(Habit.ROUNDED_RINGS, name);
                }
                if (map.valueSize() != 0) {
                    return resized(
                            map, MapField.VALUE_SIZE, 0, typed ? Habit.RING_VALUE_TYPES : Habit.RING_VALUE_SIZES);
                }
            }
            case ARENA -> {
                if (typed && map.valueSize() != 0) {
                    return resized(map, MapField.VALUE_SIZE, 0, Habit.ARENA_VALUE_TYPES);
                }
            }
            case ARRAY_OF_MAPS, HASH_OF_MAPS -> {
                if (map.valueSize() == 0) {
                    return resized(map, MapField.VALUE_SIZE, Integer.BYTES, Habit.SIZELESS_OUTER_MAPS);
                }
            }
            case DEVMAP, DEVMAP_HASH, CPUMAP -> {
                if (draft.conventions == Conventions.AYA) {
                    return MapField.VALUE_SIZE.set(map, REDIRECT_VALUE_BYTES);
                }
            }
            default -> {}
        }
        return map;
    }

    private MapCreate resized(MapCreate map, MapField field, int size, Habit habit) {
        draft.findings.rely(habit, name);
        return field.set(map, size);
    }

    private void findFaults(MapSpec map) {
        if (map.definition().type() == MapType.UNSPEC.number()) {
            fault("has no type");
        }
        boolean holdsPrograms = MapKinds.holdsPrograms(map.definition());
        for (String element : map.slots().values()) {
            if (holdsPrograms
                    ? !draft.programs.containsKey(element)
                    : draft.map(element).isEmpty()) {
                fault("starts with '" + element + "', which is not a " + (holdsPrograms ? "program" : "map"));
            }
        }
        if (!map.autocreate()) {
            draft.findings.mapFaults().remove(name);
        }
    }

    private void fault(String complaint) {
        draft.findings.mapFaults().putIfAbsent(name, "map " + name + " " + complaint);
    }
}
