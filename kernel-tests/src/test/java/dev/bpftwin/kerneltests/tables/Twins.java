package dev.bpftwin.kerneltests.tables;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.log.LogDifference;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A real kernel and its model, with the same maps, and all that they have disagreed on. */
final class Twins implements AutoCloseable {
    private static final LogRequest LOG = new LogRequest(LogRequest.VERBOSE | LogRequest.STATISTICS, 1 << 14);
    private static final int PAGE = 4096;

    private final Side real;
    private final Side model;
    private final List<Site> sites;
    private final List<MapType> maps = new ArrayList<>();
    private final List<String> disagreements = new ArrayList<>();
    private final List<Outcome> created = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private int oneIn = 1;
    private int accepted;
    private int rejected;

    /** What the real kernel said. */
    record Answer(boolean accepted, String log) {}

    private record Side(Kernel kernel, List<Integer> maps) {}

    Twins(Kernel real, Kernel model) {
        this.real = new Side(real, new ArrayList<>());
        this.model = new Side(model, new ArrayList<>());
        sites = Site.all(real.facts().btf().orElseThrow());
        for (MapType type : MapType.values()) {
            Outcome inReal = createMap(real, type);
            Outcome inModel = createMap(model, type);
            if (inReal.verdict() == Verdict.ACCEPTED && inModel.verdict() == Verdict.ACCEPTED) {
                maps.add(type);
                this.real.maps.add(inReal.descriptor().number());
                this.model.maps.add(inModel.descriptor().number());
            }
        }
    }

    private Outcome createMap(Kernel kernel, MapType type) {
        MapCreate.Builder map =
                MapCreate.builder(type.number()).keySize(4).valueSize(8).maxEntries(1);
        switch (type) {
            case ARRAY -> map.valueSize(64);
            case PROG_ARRAY, PERF_EVENT_ARRAY, CGROUP_ARRAY, DEVMAP, DEVMAP_HASH, CPUMAP, XSKMAP -> map.valueSize(4);
            case QUEUE, STACK, BLOOM_FILTER -> map.keySize(0);
            case LPM_TRIE -> map.keySize(8).flags(MapCreate.NO_PREALLOC);
            case RINGBUF, USER_RINGBUF -> map.keySize(0).valueSize(0).maxEntries(PAGE);
            case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE -> map.keySize(8).maxEntries(0);
            case ARRAY_OF_MAPS, HASH_OF_MAPS -> map.valueSize(4).innerMap(descriptor(createMap(kernel, MapType.HASH)));
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE -> {
                BtfBuilder types = new BtfBuilder();
                int integer = types.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
                map.btf(descriptor(keep(kernel.loadBtf(types.bytes(ByteOrder.LITTLE_ENDIAN), LogRequest.NONE))));
                map.btfKeyTypeId(integer).btfValueTypeId(integer).valueSize(4);
                map.maxEntries(0).flags(MapCreate.NO_PREALLOC);
            }
            default -> {}
        }
        return keep(kernel.createMap(map.build()));
    }

    private Outcome keep(Outcome outcome) {
        created.add(outcome);
        return outcome;
    }

    private static Descriptor descriptor(Outcome outcome) {
        return outcome.verdict() == Verdict.ACCEPTED ? outcome.descriptor() : null;
    }

    Btf types() {
        return real.kernel.facts().btf().orElseThrow();
    }

    List<Site> sites() {
        return sites;
    }

    /** Returns the maps that there are, in the order of the descriptor array. */
    List<MapType> maps() {
        return maps;
    }

    /** Forgets the results so far, and from now on picks one in so many cases. */
    void restart(int newOneIn) {
        oneIn = newOneIn;
        accepted = 0;
        rejected = 0;
        disagreements.clear();
    }

    /** Tells whether the next case is in the sample. */
    boolean picks() {
        return random.nextInt(oneIn) == 0;
    }

    /** Compares a program that ends by returning 1, or 0 where that is the only choice. */
    Answer compare(Site site, String what, Code code) {
        return compareWhole(
                site, what, code.then(site.name().matches("TRACE_F.*|LSM_MAC.*") ? "r0 = 0" : "r0 = 1", "exit"));
    }

    Answer compareWhole(Site site, String what, Code code) {
        try (Outcome expected = load(real, site, code);
                Outcome actual = load(model, site, code)) {
            String log = expected.log().text();
            Optional<LogDifference> difference =
                    LogDifference.first(log, actual.log().text(), 2);
            if (expected.verdict() != actual.verdict()
                    || expected.errno() != actual.errno()
                    || difference.isPresent()) {
                disagreements.add("%s %s: kernel %s %d, model %s %d%n%s"
                        .formatted(
                                site.name(),
                                what,
                                expected.verdict(),
                                expected.errno(),
                                actual.verdict(),
                                actual.errno(),
                                actual.undecidedReason()
                                        .or(() -> difference.map(LogDifference::toString))
                                        .orElse("")));
            }
            boolean loads = expected.verdict() == Verdict.ACCEPTED;
            accepted += loads ? 1 : 0;
            rejected += loads ? 0 : 1;
            return new Answer(loads, log);
        }
    }

    private static Outcome load(Side side, Site site, Code code) {
        return side.kernel.loadProgram(site.load(code.instructions())
                .descriptorArray(side.maps)
                .log(LOG)
                .build());
    }

    List<String> disagreements() {
        return disagreements;
    }

    int accepted() {
        return accepted;
    }

    int rejected() {
        return rejected;
    }

    @Override
    public void close() {
        created.forEach(Outcome::close);
    }
}
