package dev.bpftwin.verifier.internal.syscall;

import static dev.bpftwin.verifier.internal.syscall.MapAttributes.PROGRAM_ACCESS;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.USER_ACCESS;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.require;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.valid;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.withinLimit;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.profile.Behaviour;

/**
 * The sizes and flags that each family of maps takes. Predicts each type's {@code map_alloc_check} and
 * {@code map_alloc}.
 */
final class MapShapes {
    private static final long MAX_POWER_OF_TWO = 1L << 31;
    private static final long BLOOM_HASH_COUNT = 0xf;
    private static final int TRIE_NODE_HEADER = 40;
    private static final int SMALL_TRIE_NODE_HEADER = 24;

    private static final int PLAIN = MapCreate.NUMA_NODE | USER_ACCESS;
    private static final int COMMON = PLAIN | PROGRAM_ACCESS;
    private static final long MAX_PER_CPU_VALUE = 32L << 10;
    private static final long MAX_STORAGE_VALUE = 0xffff - 128;
    private static final long MAX_BUCKETS = 1L << 27;
    private static final long MAX_U32 = 0xffffffffL;
    static final int HASH_ELEMENT_HEADER = 48;
    private static final int MAX_TRIE_PREFIX = 256;
    /** The default of {@code kernel.perf_event_max_stack}. */
    private static final int MAX_STACK_FRAMES = 127;

    private static final int BUILD_ID_FRAME = 32;
    private static final int MAX_STACK_KEY = 512;
    private static final int JUMP_TABLE_ENTRY = 16;
    private static final String USUAL_MAX_CPUS = "8192";

    private MapShapes() {}

    static void hash(MapAttributes map) {
        boolean lru = map.type() == MapType.LRU_HASH || map.type() == MapType.LRU_PERCPU_HASH;
        boolean perCpu = map.type() == MapType.PERCPU_HASH || map.type() == MapType.LRU_PERCPU_HASH;
        if (lru) {
            map.requireCapabilityEarly(Capability.BPF);
        }
        if (map.has(MapCreate.ZERO_SEED)) {
            map.requireCapability(Capability.SYS_ADMIN);
        }
        valid(map.hasOnly(COMMON | MapCreate.NO_PREALLOC | MapCreate.ZERO_SEED | (lru ? MapCreate.NO_COMMON_LRU : 0)));
        require(!(lru && map.has(MapCreate.NO_PREALLOC)), Errno.ENOTSUPP);
        valid(!(map.namesNode() && (perCpu || map.has(MapCreate.NO_COMMON_LRU))));
        valid(map.entries() > 0 && map.keySize() > 0 && map.valueSize() > 0);
        // A key that must fit on the stack is counted at that size.
        long keyRoom = map.kernelHas(Behaviour.LARGE_HASH_KEYS) ? map.keySize() : MAX_STACK_KEY;
        withinLimit(
                map.keySize() <= keyRoom && keyRoom + map.valueSize() < map.largestAllocation() - HASH_ELEMENT_HEADER);
        if (perCpu) {
            perCpuValue(map);
        }
    }

    /** The extra attribute says how many entries to expect. */
    static void resizableHash(MapAttributes map) {
        long expected = map.request().extra();
        valid(map.has(MapCreate.NO_PREALLOC) && !map.has(MapCreate.ZERO_SEED));
        withinLimit(map.keySize() <= Character.MAX_VALUE);
        valid(expected >>> Integer.SIZE == 0);
        withinLimit(expected <= Character.MAX_VALUE);
        valid(expected <= map.entries());
        hash(map);
    }

    static void resizableBuckets(MapAttributes map) {
        withinLimit(map.entries() <= MAX_POWER_OF_TWO);
    }

    static void jumpTable(MapAttributes map) {
        valid(isIndexed(map) && map.valueSize() == JUMP_TABLE_ENTRY && map.hasOnly(0));
    }

    static void descriptorHash(MapAttributes map) {
        valid(map.valueSize() == Integer.BYTES);
        hash(map);
    }

    static void hashBuckets(MapAttributes map) {
        withinLimit(capacity(map) <= MAX_BUCKETS);
        allocatePerCpu(map);
    }

    /** Returns how many entries the map gets: with an LRU list for each CPU, a multiple of their number. */
    static long capacity(MapAttributes map) {
        int share = map.has(MapCreate.NO_COMMON_LRU) ? map.profile().facts().possibleCpus() : 1;
        return (map.entries() + share - 1) / share * share;
    }

    static void array(MapAttributes map) {
        int own = switch (map.type()) {
            case ARRAY -> MapCreate.MMAPABLE | MapCreate.INNER_MAP;
            case PERF_EVENT_ARRAY -> MapCreate.PRESERVE_ELEMS;
            default -> 0;
        };
        boolean perCpu = map.type() == MapType.PERCPU_ARRAY;
        valid(isIndexed(map) && map.valueSize() > 0 && map.hasOnly(COMMON | own) && !(perCpu && map.namesNode()));
        withinLimit(map.valueSize() <= Integer.MAX_VALUE);
        withinLimit(map.valueSize() <= map.largestAllocation() || map.kernelHas(Behaviour.LARGE_ARRAY_VALUES));
        if (perCpu) {
            perCpuValue(map);
        }
    }

    private static void perCpuValue(MapAttributes map) {
        if (map.valueSize() > MAX_PER_CPU_VALUE) {
            withinLimit(!map.kernelHas(Behaviour.PER_CPU_VALUES_ARE_LIMITED));
        }
    }

    static void descriptorArray(MapAttributes map) {
        valid(map.valueSize() == Integer.BYTES && !map.has(PROGRAM_ACCESS));
        array(map);
    }

    /** Against speculation, the arrays of a caller without CAP_PERFMON are padded to a power of two. */
    static void arraySlots(MapAttributes map) {
        withinLimit(map.profile().capable(Capability.PERFMON) || map.entries() <= MAX_POWER_OF_TWO);
        allocatePerCpu(map);
    }

    /** Older kernels find a value too large only when they allocate one. */
    private static void allocatePerCpu(MapAttributes map) {
        boolean perCpu = map.type() == MapType.PERCPU_ARRAY
                || map.type() == MapType.PERCPU_HASH
                || map.type() == MapType.LRU_PERCPU_HASH;
        require(!perCpu || map.valueSize() <= MAX_PER_CPU_VALUE || map.has(MapCreate.NO_PREALLOC), Errno.ENOMEM);
    }

    static void reuseport(MapAttributes map) {
        valid(holdsWordOrLong(map));
        array(map);
    }

    static void stackTraces(MapAttributes map) {
        int frame = map.has(MapCreate.STACK_BUILD_ID) ? BUILD_ID_FRAME : Long.BYTES;
        valid(map.hasOnly(PLAIN | MapCreate.STACK_BUILD_ID) && isIndexed(map));
        valid(map.valueSize() > 0 && map.valueSize() % frame == 0 && map.valueSize() / frame <= MAX_STACK_FRAMES);
        require(
                map.entries() <= MAX_POWER_OF_TWO,
                map.kernelHas(Behaviour.BOUNDED_STACK_TRACES) ? Errno.E2BIG : Errno.ENOMEM);
    }

    static void trie(MapAttributes map) {
        int nodeHeader = map.kernelHas(Behaviour.SMALL_TRIE_NODES) ? SMALL_TRIE_NODE_HEADER : TRIE_NODE_HEADER;
        valid(map.entries() > 0 && map.has(MapCreate.NO_PREALLOC) && map.hasOnly(COMMON | MapCreate.NO_PREALLOC));
        valid(map.keySize() > Integer.BYTES && map.keySize() <= Integer.BYTES + MAX_TRIE_PREFIX);
        valid(map.valueSize() > 0 && map.valueSize() <= map.largestAllocation() - MAX_TRIE_PREFIX - nodeHeader);
    }

    static void devicesFirst(MapAttributes map) {
        if (map.kernelHas(Behaviour.DEVICE_MAP_CHECKED_FIRST)) {
            devices(map);
        }
    }

    static void devices(MapAttributes map) {
        valid(isIndexed(map) && holdsWordOrLong(map) && map.hasOnly(PLAIN));
        valid(map.type() == MapType.DEVMAP || map.entries() <= MAX_POWER_OF_TWO);
    }

    static void cpus(MapAttributes map) {
        valid(isIndexed(map) && holdsWordOrLong(map) && map.hasOnly(MapCreate.NUMA_NODE));
        String limit = map.profile()
                .facts()
                .config()
                .flatMap(config -> config.value("CONFIG_NR_CPUS"))
                .orElse(USUAL_MAX_CPUS);
        withinLimit(map.entries() <= Long.parseLong(limit));
    }

    static void xdpSockets(MapAttributes map) {
        valid(isIndexed(map) && map.valueSize() == Integer.BYTES && map.hasOnly(PLAIN));
    }

    static void socketArray(MapAttributes map) {
        valid(isIndexed(map) && holdsWordOrLong(map) && map.hasOnly(PLAIN));
        valid(map.entries() <= Integer.MAX_VALUE || !map.kernelHas(Behaviour.BOUNDED_SOCKMAP));
    }

    static void socketHash(MapAttributes map) {
        valid(map.entries() > 0 && map.keySize() > 0 && holdsWordOrLong(map) && map.hasOnly(PLAIN));
        withinLimit(map.keySize() <= MAX_STACK_KEY);
        valid(map.entries() <= MAX_BUCKETS);
    }

    static void cgroupStorage(MapAttributes map) {
        valid((map.keySize() == Long.BYTES || map.keySize() == 2L * Long.BYTES) && map.valueSize() > 0);
        withinLimit(map.valueSize() <= (map.type() == MapType.CGROUP_STORAGE ? MAX_STORAGE_VALUE : MAX_PER_CPU_VALUE));
        withinLimit(map.valueSize() <= map.pageSize() || map.kernelHas(Behaviour.LARGE_CGROUP_STORAGE));
        valid(map.hasOnly(COMMON) && map.entries() == 0);
    }

    static void localStorage(MapAttributes map) {
        valid(map.has(MapCreate.NO_PREALLOC) && map.hasOnly(MapCreate.NO_PREALLOC | MapCreate.CLONE));
        valid(map.entries() == 0 && map.keySize() == Integer.BYTES && map.valueSize() > 0);
        valid(map.request().btfKeyTypeId() != 0 && map.request().btfValueTypeId() != 0);
        map.requireCapabilityEarly(Capability.BPF);
        withinLimit(map.valueSize() <= MAX_STORAGE_VALUE);
    }

    static void queue(MapAttributes map) {
        map.requireCapabilityEarly(Capability.BPF);
        valid(isKeyless(map) && map.hasOnly(COMMON));
        withinLimit(map.valueSize() <= map.largestAllocation());
        withinLimit(map.entries() < MAX_U32 / map.valueSize() || !map.kernelHas(Behaviour.BOUNDED_QUEUES));
    }

    static void bloomValue(MapAttributes map) {
        withinLimit(map.valueSize() <= map.largestAllocation() || !map.kernelHas(Behaviour.BOUNDED_BLOOM_VALUES));
    }

    static void bloom(MapAttributes map) {
        boolean hashCountFits = (map.request().extra() & ~BLOOM_HASH_COUNT) == 0;
        valid(isKeyless(map) && map.hasOnly(COMMON | MapCreate.ZERO_SEED) && hashCountFits);
    }

    static void ring(MapAttributes map) {
        boolean overwrites = map.has(MapCreate.RB_OVERWRITE)
                && map.type() == MapType.RINGBUF
                && map.kernelHas(Behaviour.OVERWRITING_RING_BUFFERS);
        valid(map.hasOnly(MapCreate.NUMA_NODE | (overwrites ? MapCreate.RB_OVERWRITE : 0))
                && map.keySize() == 0
                && map.valueSize() == 0);
        valid(Long.bitCount(map.entries()) == 1 && map.entries() >= map.pageSize());
    }

    static void structOps(MapAttributes map) {
        int flags = map.kernelHas(Behaviour.REGISTERED_STRUCT_OPS)
                ? MapCreate.LINK | MapCreate.VTYPE_BTF_OBJ_FD
                : map.has(MapCreate.LINK) && linksStructOps(map) ? MapCreate.LINK : 0;
        valid(isIndexed(map)
                && map.entries() == 1
                && map.hasOnly(flags)
                && map.request().kernelValueTypeId() != 0);
    }

    /** The flag came with this function. Such a map needs the kernel's types in any case. */
    private static boolean linksStructOps(MapAttributes map) {
        return map.profile()
                .kernelTypes()
                .filter(types ->
                        types.find("bpf_struct_ops_link_create", BtfKind.FUNC).isPresent())
                .isPresent();
    }

    static void arena(MapAttributes map) {
        long start = map.request().extra();
        long bytes = map.entries() * map.pageSize();
        valid(map.keySize() == 0 && map.valueSize() == 0 && bytes > 0 && start % map.pageSize() == 0);
        valid(map.has(MapCreate.MMAPABLE)
                && map.hasOnly(MapCreate.MMAPABLE | MapCreate.SEGV_ON_FAULT | MapCreate.NO_USER_CONV));
        withinLimit(bytes <= MAX_U32 + 1);
        require((start & MAX_U32) + bytes <= MAX_U32 + 1, Errno.ERANGE);
    }

    private static boolean isIndexed(MapAttributes map) {
        return map.entries() > 0 && map.keySize() == Integer.BYTES;
    }

    private static boolean isKeyless(MapAttributes map) {
        return map.entries() > 0 && map.keySize() == 0 && map.valueSize() > 0;
    }

    private static boolean holdsWordOrLong(MapAttributes map) {
        return map.valueSize() == Integer.BYTES || map.valueSize() == Long.BYTES;
    }
}
