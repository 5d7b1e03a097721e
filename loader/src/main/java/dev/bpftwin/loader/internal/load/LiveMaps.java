package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.link.Symbolic;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Creates and fills an object's maps, each when it is first asked for, and owns them. */
final class LiveMaps {
    private static final long ALL_CPUS = 16;

    private final KernelContext context;
    private final Kernel kernel;
    private final ObjectModel model;
    private final MapPlans plans;
    private final LiveBtf btf;
    private final LoadOptions options;
    private final Memo<Integer, Descriptor> maps = new Memo<>();
    private final Map<String, String> warnings = new HashMap<>();
    private final List<Descriptor> owned = new ArrayList<>();

    LiveMaps(KernelContext context, ObjectModel model, MapPlans plans, LiveBtf btf, LoadOptions options) {
        this.context = context;
        this.kernel = context.kernel();
        this.model = model;
        this.plans = plans;
        this.btf = btf;
        this.options = options;
    }

    Descriptor get(int index) {
        Optional<Descriptor> shared = options.sharedMap(model.maps().get(index).name());
        if (shared.isPresent()) {
            return shared.get();
        }
        return maps.get(index, () -> {
            MapSpec map = plans.plan(index);
            Descriptor created;
            if (map.inner().isPresent()) {
                try (Descriptor template = create(map.name(), map.inner().get())) {
                    created = create(
                            map.name(),
                            map.definition().toBuilder().innerMap(template).build());
                }
            } else {
                created = create(map.name(), map.definition());
            }
            owned.add(created);
            filling(map.name(), () -> fill(index, map, created));
            return created;
        });
    }

    /** Returns what had to be left out to create a map. */
    Optional<String> warning(int index) {
        return Optional.ofNullable(warnings.get(model.maps().get(index).name()));
    }

    private Descriptor create(String name, MapCreate definition) {
        MapCreate untyped = definition.toBuilder()
                .btf(null)
                .btfKeyTypeId(0)
                .btfValueTypeId(0)
                .build();
        MapCreate asked = untyped;
        Outcome outcome;
        if (definition.kernelValueTypeId() != 0) {
            Descriptor types = btf.descriptor();
            if (types == null) {
                throw btf.refusal().orElseGet(() -> Failure.malformed("struct_ops " + name + " needs BTF"));
            }
            outcome = kernel.createMap(untyped.toBuilder().btf(types).build());
        } else if (takesTypes(definition) && btf.descriptor() != null) {
            MapCreate typed = definition.toBuilder().btf(btf.descriptor()).build();
            outcome = kernel.createMap(typed);
            if (MapRefusals.needsTypes(typed)) {
                asked = typed;
            } else if (outcome.verdict() == Verdict.REJECTED) {
                String refusal = Errno.describe(outcome.errno());
                outcome = kernel.createMap(untyped);
                warnings.put(
                        name, "map " + name + " was created without its types, which the kernel refused: " + refusal);
            }
        } else {
            outcome = kernel.createMap(untyped);
        }
        if (outcome.verdict() != Verdict.ACCEPTED) {
            String shown = definition.name().isEmpty() ? name : definition.name();
            Failure failure = Failure.of(
                    Stage.MAP, "creating map " + shown + " (" + MapKinds.typeName(definition) + ")", outcome);
            throw outcome.verdict() == Verdict.REJECTED
                    ? MapRefusals.explain(kernel, asked, outcome.errno())
                            .map(failure::because)
                            .orElse(failure)
                    : failure;
        }
        return outcome.descriptor();
    }

    private static boolean takesTypes(MapCreate map) {
        return switch (MapKinds.type(map)) {
            case PERF_EVENT_ARRAY,
                    CGROUP_ARRAY,
                    STACK_TRACE,
                    ARRAY_OF_MAPS,
                    HASH_OF_MAPS,
                    DEVMAP,
                    DEVMAP_HASH,
                    CPUMAP,
                    XSKMAP,
                    SOCKMAP,
                    SOCKHASH,
                    QUEUE,
                    STACK,
                    ARENA -> false;
            default -> map.btfKeyTypeId() != 0 || map.btfValueTypeId() != 0;
        };
    }

    private void fill(int index, MapSpec map, Descriptor created) {
        MapCreate definition = map.definition();
        switch (MapKinds.type(definition)) {
            case ARENA ->
                kernel.mapArena(
                        created,
                        definition.extra(),
                        plans.arenaBytes(index),
                        plans.dataOffset(index),
                        map.contents().orElse(new byte[0]));
            case ARRAY_OF_MAPS, HASH_OF_MAPS ->
                map.slots()
                        .forEach((slot, name) -> kernel.updateElement(
                                created,
                                Arrays.copyOf(word(slot), definition.keySize()),
                                word(element(map, name).number()),
                                0));
            case INSN_ARRAY ->
                map.contents().ifPresent(contents -> {
                    int size = definition.valueSize();
                    for (int entry = 0; entry < contents.length / size; entry++) {
                        kernel.updateElement(
                                created,
                                word(entry),
                                Arrays.copyOfRange(contents, entry * size, (entry + 1) * size),
                                0);
                    }
                });
            case STRUCT_OPS, PROG_ARRAY -> { // These hold programs, which are not loaded yet.
            }
            default ->
                map.contents().ifPresent(contents -> {
                    long flags = definition.type() == MapType.PERCPU_ARRAY.number() ? ALL_CPUS : 0;
                    kernel.updateElement(
                            created,
                            new byte[definition.keySize()],
                            Arrays.copyOf(contents, definition.valueSize()),
                            flags);
                });
        }
        if (map.frozen()) {
            kernel.freeze(created);
        }
    }

    private Descriptor element(MapSpec outer, String name) {
        int index = model.mapIndex(name);
        if (!model.maps().get(index).slots().isEmpty()) {
            throw Failure.malformed(
                    "map " + outer.name() + " cannot hold " + name + ", which holds maps or programs itself");
        }
        return get(index);
    }

    /** Sets an element of a program array. */
    void put(int index, int key, Descriptor program) {
        kernel.updateElement(get(index), word(key), word(program.number()), 0);
    }

    /** Creates a jump table. It belongs to one load of one program, so the caller closes it. */
    Descriptor jumpTable(int table, int shift) {
        List<Integer> targets = model.code().jumpTables().get(table);
        Descriptor map = create(".jumptables", Symbolic.jumpTable(targets.size()));
        owned.add(map);
        filling(".jumptables", () -> {
            for (int i = 0; i < targets.size(); i++) {
                kernel.updateElement(
                        map, word(i), Arrays.copyOf(word(targets.get(i) + shift), Symbolic.JUMP_TARGET_BYTES), 0);
            }
            kernel.freeze(map);
        });
        owned.remove(map);
        return map;
    }

    private byte[] word(int value) {
        return ByteBuffer.allocate(Integer.BYTES)
                .order(context.order())
                .putInt(value)
                .array();
    }

    private static void filling(String name, Runnable action) {
        try {
            action.run();
        } catch (BpfException e) {
            throw Failure.of(Stage.MAP, "filling map " + name, e);
        }
    }

    void close() {
        owned.forEach(Descriptor::close);
    }
}
