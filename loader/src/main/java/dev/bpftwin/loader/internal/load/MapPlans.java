package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.StructOps;
import org.jspecify.annotations.Nullable;

/** Works out what each of an object's maps is on one kernel, without creating any. */
final class MapPlans {
    private final KernelContext kernel;
    private final ObjectModel model;
    private final LoadOptions options;
    private final Memo<Integer, MapSpec> plans = new Memo<>();
    private final Memo<Integer, StructOpsLayout> layouts = new Memo<>();
    private final Memo<Integer, Long> arenaOffsets = new Memo<>();
    private @Nullable KconfigValues kconfig;

    MapPlans(KernelContext kernel, ObjectModel model, LoadOptions options) {
        this.kernel = kernel;
        this.model = model;
        this.options = options;
    }

    MapSpec plan(int index) {
        return plans.get(index, () -> {
            MapSpec map = model.maps().get(index);
            MapCreate definition = map.definition();
            String fault = model.reading().mapFaults().get(map.name());
            if (fault != null) {
                throw Failure.malformed(fault);
            }
            if (options.veristatFixups() && !model.reading().sizedMaps().contains(map.name())) {
                definition = definition.toBuilder()
                        .maxEntries(Veristat.maxEntries(definition, kernel.pageSize()))
                        .build();
            }
            map = map.withDefinition(sized(definition));
            if (map.inner().isPresent()) {
                map = map.withInner(sized(map.inner().get()));
            }
            if (model.structOps().containsKey(index)) {
                return map.withDefinition(layout(index).complete(definition));
            }
            if (map.name().equals(ObjectModel.KCONFIG)
                    && model.externs().stream().anyMatch(extern -> extern.kind() == Extern.Kind.OPTION)) {
                return map.withContents(kconfig().contents());
            }
            if (definition.type() == MapType.PERCPU_ARRAY.number()
                    && map.contents().isPresent()) {
                map = map.withAutocreate(map.autocreate() && kernel.has(Feature.PER_CPU_DATA));
            }
            return inKernelOrder(map);
        });
    }

    private MapSpec inKernelOrder(MapSpec map) {
        if (model.btf() == null
                || model.byteOrder().equals(kernel.order())
                || map.contents().isEmpty()) {
            return map;
        }
        byte[] contents = map.contents().get();
        ByteSwapper.swap(model.types(), map.definition().btfValueTypeId(), contents);
        return map.withContents(contents);
    }

    /** Fills in the capacities that depend on the machine. */
    private MapCreate sized(MapCreate map) {
        long entries = Integer.toUnsignedLong(map.maxEntries());
        if (map.type() == MapType.PERF_EVENT_ARRAY.number() && entries == 0) {
            entries = kernel.facts().possibleCpus();
        } else if (map.type() == MapType.CPUMAP.number() && model.reading().conventions() == Conventions.CILIUM) {
            entries = Math.min(
                    entries == 0 ? Long.MAX_VALUE : entries, kernel.facts().possibleCpus());
        } else if (MapKinds.isRing(map) && entries != 0 && entries <= 1L << 31) {
            entries = Math.max(kernel.pageSize(), Long.highestOneBit(2 * entries - 1));
        }
        return map.toBuilder().maxEntries((int) entries).build();
    }

    KconfigValues kconfig() {
        if (kconfig == null) {
            kconfig = new KconfigValues(kernel, model, options.kernelConfig().orElse(null));
        }
        return kconfig;
    }

    StructOpsLayout layout(int index) {
        StructOps table = model.structOps().get(index);
        if (table == null) {
            throw new IllegalArgumentException(model.maps().get(index).name() + " is not a struct_ops map");
        }
        return layouts.get(
                index,
                () -> new StructOpsLayout(kernel, model.types(), model.maps().get(index), table));
    }

    long arenaBytes(int index) {
        return Integer.toUnsignedLong(plan(index).definition().maxEntries()) * kernel.pageSize();
    }

    /** Returns where a map's variables start: in an arena, at its end if the kernel can address that. */
    long dataOffset(int index) {
        MapSpec map = plan(index);
        if (map.definition().type() != MapType.ARENA.number()) {
            return 0;
        }
        return arenaOffsets.get(index, () -> {
            long page = kernel.pageSize();
            long needed = (map.contents().map(contents -> contents.length).orElse(0) + page - 1) / page * page;
            if (needed > arenaBytes(index)) {
                throw new Failure(
                        Stage.MAP,
                        Errno.E2BIG,
                        "arena " + map.name() + " is smaller than its variables, which need " + needed + " bytes");
            }
            return needed != 0 && kernel.has(Feature.FAR_MAP_OFFSETS) ? arenaBytes(index) - needed : 0;
        });
    }
}
