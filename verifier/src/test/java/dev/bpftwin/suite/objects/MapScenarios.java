package dev.bpftwin.suite.objects;

import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.witnesses.internal.script.Session;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Creations of maps: for each type, a good request, and that request with one attribute changed. */
final class MapScenarios {
    private static final int[] SIZES = {
        0, 1, 4, 5, 8, 16, 32, 260, 261, 512, 513, 1016, 1024, 32768, 32769, 65407, 65408, 4194305, -1
    };
    private static final int[] ENTRIES = {0, 1, 3, 4096, 8193};
    private static final int FLAG_BITS = 20;

    private MapScenarios() {}

    static MapCreate.Builder good(MapType type) {
        MapCreate.Builder map =
                MapCreate.builder(type.number()).keySize(4).valueSize(4).maxEntries(2);
        return switch (type) {
            case STACK_TRACE -> map.valueSize(32);
            case LPM_TRIE -> map.keySize(8).flags(MapCreate.NO_PREALLOC);
            case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE -> map.keySize(8).maxEntries(0);
            case QUEUE, STACK, BLOOM_FILTER -> map.keySize(0);
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE ->
                map.maxEntries(0)
                        .flags(MapCreate.NO_PREALLOC)
                        .btfKeyTypeId(Types.INT)
                        .btfValueTypeId(Types.INT);
            case RINGBUF, USER_RINGBUF -> map.keySize(0).valueSize(0).maxEntries(4096);
            case ARENA -> map.keySize(0).valueSize(0).flags(MapCreate.MMAPABLE);
            case STRUCT_OPS -> map.maxEntries(1).kernelValueTypeId(1);
            default -> map;
        };
    }

    static void grid(Session session) {
        Descriptor btf = session.btf(new Types().bytes());
        Descriptor inner =
                session.note(session.kernel.createMap(good(MapType.ARRAY).build()));
        for (MapType type : MapType.values()) {
            MapCreate good = good(type).build();
            List<MapCreate> requests = new ArrayList<>();
            changes(good.flags())
                    .forEach(change ->
                            requests.add(change.apply(good.toBuilder()).build()));
            boolean nests = type == MapType.ARRAY_OF_MAPS || type == MapType.HASH_OF_MAPS;
            for (MapCreate request : requests) {
                session.note(
                        type + " " + describe(request),
                        session.kernel.createMap(request.toBuilder()
                                .btf(btf)
                                .innerMap(nests ? inner : null)
                                .build()));
            }
        }
    }

    private static List<UnaryOperator<MapCreate.Builder>> changes(int flags) {
        List<UnaryOperator<MapCreate.Builder>> changes = new ArrayList<>();
        for (int size : SIZES) {
            changes.add(map -> map.keySize(size));
            changes.add(map -> map.valueSize(size));
        }
        for (int entries : ENTRIES) {
            changes.add(map -> map.maxEntries(entries));
        }
        for (int bit = 0; bit < FLAG_BITS; bit++) {
            int flag = 1 << bit;
            changes.add(map -> map.flags(flags ^ flag));
        }
        for (int pair : new int[] {
            MapCreate.RDONLY | MapCreate.WRONLY,
            MapCreate.RDONLY_PROG | MapCreate.WRONLY_PROG,
            MapCreate.NUMA_NODE | MapCreate.NO_COMMON_LRU
        }) {
            changes.add(map -> map.flags(flags | pair));
        }
        for (long extra : new long[] {3, 16, 1L << 44, (1L << 44) - 4096}) {
            changes.add(map -> map.extra(extra));
        }
        for (int ids = 1; ids < 9; ids++) {
            int key = ids / 3;
            int value = ids % 3;
            changes.add(map -> map.btfKeyTypeId(key).btfValueTypeId(value));
        }
        changes.add(map -> map.name("a-b"));
        changes.add(map -> map.name("a.very_long_name-"));
        changes.add(map -> map);
        return changes;
    }

    /** Puts each type of map into a map of maps, then updates and freezes the plain ones. */
    static void contents(Session session) {
        for (MapType type : MapType.values()) {
            session.scenario("inner " + type, run -> {
                Descriptor btf = run.btf(new Types().bytes());
                Descriptor inner =
                        run.note(run.kernel.createMap(good(type).btf(btf).build()));
                Descriptor larger = run.note(run.kernel.createMap(
                        good(type).btf(btf).maxEntries(8192).build()));
                Descriptor outer = run.note(run.kernel.createMap(
                        good(MapType.HASH_OF_MAPS).innerMap(inner).build()));
                if (outer != null && larger != null) {
                    run.attempt(() -> run.kernel.updateElement(outer, word(0), word(larger.number()), 0));
                }
            });
        }
        for (MapType type : List.of(MapType.ARRAY, MapType.HASH)) {
            for (int flags : new int[] {0, MapCreate.RDONLY, MapCreate.RDONLY_PROG}) {
                session.scenario("updates of " + type + " with flags " + flags, run -> {
                    Descriptor map = run.note(
                            run.kernel.createMap(good(type).flags(flags).build()));
                    for (int step = 0; step < 20; step++) {
                        byte[] key = word(step % 3);
                        int mode = (step + 2) % 5;
                        run.attempt(() -> run.kernel.updateElement(map, key, word(7), mode));
                        if (step >= 17) {
                            run.attempt(() -> run.kernel.freeze(map));
                        }
                    }
                });
            }
        }
    }

    static byte[] word(int value) {
        return ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array();
    }

    private static String describe(MapCreate map) {
        return "key " + map.keySize() + " value " + map.valueSize() + " entries " + map.maxEntries() + " flags "
                + map.flags() + " extra " + map.extra() + " types " + map.btfKeyTypeId() + "," + map.btfValueTypeId();
    }
}
