package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/**
 * Kernels that count maps against {@code RLIMIT_MEMLOCK} refuse one of 4 GiB, whatever the limit, but for device maps.
 * The limit itself belongs to the process, and is taken to be lifted, as loaders do. Predicts {@code bpf_map_charge_init}.
 */
final class LockedMemory {
    private static final double LIMIT = 0x1p32;

    /** More than a map keeps for each entry besides its key and value: links, a bucket, padding. */
    private static final int MOST_OVERHEAD = 256;

    private LockedMemory() {}

    static void charge(MapAttributes map) {
        if (map.type() == MapType.DEVMAP || map.type() == MapType.DEVMAP_HASH) {
            return;
        }
        boolean perCpu = map.type() == MapType.PERCPU_ARRAY
                || map.type() == MapType.PERCPU_HASH
                || map.type() == MapType.LRU_PERCPU_HASH;
        int cpus = map.profile().facts().possibleCpus();
        double entries = (double) map.entries();
        double values = (double) map.valueSize() * (perCpu ? cpus : 1);
        double least = switch (map.type()) {
            case RINGBUF -> 1;
            case QUEUE, STACK -> values;
            case HASH, LRU_HASH, PERCPU_HASH, LRU_PERCPU_HASH, HASH_OF_MAPS, SOCKHASH ->
                values + (double) map.keySize() + MapShapes.HASH_ELEMENT_HEADER;
            default -> Math.max(values, Long.BYTES);
        };
        if (entries * least >= LIMIT) {
            throw Refusal.silent(RejectionKind.REQUEST, map.type() == MapType.SOCKHASH ? Errno.EINVAL : Errno.E2BIG);
        }
        // Each CPU has a spare element.
        if (map.type() != MapType.RINGBUF
                && (entries + cpus) * (values + (double) map.keySize() + MOST_OVERHEAD) >= LIMIT) {
            throw new Undecided("whether the map stays below 4 GiB with what the kernel adds to each entry");
        }
    }
}
