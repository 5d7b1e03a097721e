package dev.bpftwin.suite.grids;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Session;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A kernel with a map of each type, on which a grid tries a sample of its programs. */
final class Bench {
    private static final LogRequest LOG = new LogRequest(LogRequest.VERBOSE | LogRequest.STATISTICS, 1 << 14);
    private static final int PAGE = 4096;

    private final Session session;
    private final List<Site> sites;
    private final List<MapType> maps = new ArrayList<>();
    private final List<Integer> descriptors = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private final int oneIn;

    Bench(Session session, int oneIn) {
        this.session = session;
        this.oneIn = oneIn;
        sites = Site.all(session.types());
        for (MapType type : MapType.values()) {
            Descriptor map = createMap(type);
            if (map != null) {
                maps.add(type);
                descriptors.add(map.number());
            }
        }
    }

    private Descriptor createMap(MapType type) {
        MapCreate.Builder map =
                MapCreate.builder(type.number()).keySize(4).valueSize(8).maxEntries(1);
        switch (type) {
            case ARRAY -> map.valueSize(64);
            case PROG_ARRAY, PERF_EVENT_ARRAY, CGROUP_ARRAY, DEVMAP, DEVMAP_HASH, CPUMAP, XSKMAP -> map.valueSize(4);
            case QUEUE, STACK, BLOOM_FILTER -> map.keySize(0);
            case LPM_TRIE -> map.keySize(8).flags(MapCreate.NO_PREALLOC);
            case RINGBUF, USER_RINGBUF -> map.keySize(0).valueSize(0).maxEntries(PAGE);
            case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE -> map.keySize(8).maxEntries(0);
            case ARRAY_OF_MAPS, HASH_OF_MAPS -> map.valueSize(4).innerMap(createMap(MapType.HASH));
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE -> {
                BtfBuilder types = new BtfBuilder();
                int integer = types.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
                map.btf(session.btf(types.bytes(ByteOrder.LITTLE_ENDIAN)));
                map.btfKeyTypeId(integer).btfValueTypeId(integer).valueSize(4);
                map.maxEntries(0).flags(MapCreate.NO_PREALLOC);
            }
            default -> {}
        }
        return session.note(session.kernel.createMap(map.build()));
    }

    Btf types() {
        return session.types();
    }

    List<Site> sites() {
        return sites;
    }

    /** Returns the maps that there are, in the order of the descriptor array. */
    List<MapType> maps() {
        return maps;
    }

    /** Tells whether the next case is in the sample. */
    boolean picks() {
        return random.nextInt(oneIn) == 0;
    }

    /** Loads a program that ends by returning 1, or 0 where that is the only choice. */
    Answer load(Site site, String what, Code code) {
        return loadWhole(
                site, what, code.then(site.name().matches("TRACE_F.*|LSM_MAC.*") ? "r0 = 0" : "r0 = 1", "exit"));
    }

    Answer loadWhole(Site site, String what, Code code) {
        return session.note(
                site.name() + " " + what,
                session.kernel.loadProgram(site.load(code.instructions())
                        .descriptorArray(descriptors)
                        .log(LOG)
                        .build()));
    }
}
