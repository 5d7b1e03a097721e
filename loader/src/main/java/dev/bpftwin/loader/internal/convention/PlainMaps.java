package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;

/** For each type of map, a small definition that every kernel with that type takes. */
public final class PlainMaps {
    /** A whole number of pages on any architecture. */
    private static final int RING_BYTES = 1 << 16;

    private PlainMaps() {}

    public static MapCreate of(int type) {
        MapCreate.Builder map = MapCreate.builder(type)
                .keySize(Integer.BYTES)
                .valueSize(Integer.BYTES)
                .maxEntries(1);
        return (switch (MapType.of(type).orElse(MapType.UNSPEC)) {
                    case RINGBUF, USER_RINGBUF -> map.keySize(0).valueSize(0).maxEntries(RING_BYTES);
                    case ARENA -> map.keySize(0).valueSize(0).flags(MapCreate.MMAPABLE);
                    case QUEUE, STACK, BLOOM_FILTER -> map.keySize(0);
                    case STACK_TRACE -> map.valueSize(Long.BYTES);
                    case LPM_TRIE -> map.keySize(Long.BYTES).flags(MapCreate.NO_PREALLOC);
                    case RHASH -> map.flags(MapCreate.NO_PREALLOC);
                    case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE ->
                        map.keySize(Long.BYTES).maxEntries(0);
                    case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE ->
                        map.maxEntries(0).flags(MapCreate.NO_PREALLOC);
                    default -> map;
                })
                .build();
    }
}
