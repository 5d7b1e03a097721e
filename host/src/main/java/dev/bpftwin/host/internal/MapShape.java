package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.MapInfo;
import dev.bpftwin.kernel.MapType;

/**
 * How many bytes the kernel reads and writes for one element of a map.
 *
 * @param cpus the number of values for each key
 * @param stride the bytes from one CPU's value to the next one's
 */
public record MapShape(MapInfo info, MapType type, int cpus, int stride) {
    private static final int MAX_ELEMENT_BYTES = 1 << 30;

    public static MapShape of(MapInfo info) {
        MapType type = MapType.of(info.type()).orElse(MapType.UNSPEC);
        return switch (type) {
            case PERCPU_ARRAY, PERCPU_HASH, LRU_PERCPU_HASH, PERCPU_CGROUP_STORAGE ->
                new MapShape(info, type, Cpus.possible().cardinality(), Words.padded(info.valueSize()));
            default -> new MapShape(info, type, 1, info.valueSize());
        };
    }

    /** Returns a type's name for a message, or its number if this release does not know it. */
    public static String typeName(int type) {
        return MapType.of(type).map(MapType::name).orElse(Integer.toString(type));
    }

    public int keyBytes() {
        return info.keySize();
    }

    public int valueBytes() {
        return cpus * stride;
    }

    /** Refuses a map whose elements might not fit the memory that would be set aside for them. */
    void requireAccessible() {
        if (type == MapType.UNSPEC || (long) cpus * stride + keyBytes() > MAX_ELEMENT_BYTES) {
            throw new UnsupportedOperationException("map " + info.name()
                    + " is of a type that this release does not know, or has elements of over 1 GiB");
        }
    }

    /** Tells whether a lookup only copies memory, and waits for no lock or device. */
    boolean hasBriefLookups() {
        return switch (type) {
            case ARRAY, HASH, LRU_HASH, LPM_TRIE, PERCPU_ARRAY, PERCPU_HASH, LRU_PERCPU_HASH -> valueBytes() <= 4096;
            default -> false;
        };
    }
}
