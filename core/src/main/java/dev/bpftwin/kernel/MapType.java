package dev.bpftwin.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The {@code BPF_MAP_TYPE_} constants. */
public enum MapType {
    UNSPEC(0),
    HASH(1),
    ARRAY(2),
    PROG_ARRAY(3),
    PERF_EVENT_ARRAY(4),
    PERCPU_HASH(5),
    PERCPU_ARRAY(6),
    STACK_TRACE(7),
    CGROUP_ARRAY(8),
    LRU_HASH(9),
    LRU_PERCPU_HASH(10),
    LPM_TRIE(11),
    ARRAY_OF_MAPS(12),
    HASH_OF_MAPS(13),
    DEVMAP(14),
    SOCKMAP(15),
    CPUMAP(16),
    XSKMAP(17),
    SOCKHASH(18),
    CGROUP_STORAGE(19),
    REUSEPORT_SOCKARRAY(20),
    PERCPU_CGROUP_STORAGE(21),
    QUEUE(22),
    STACK(23),
    SK_STORAGE(24),
    DEVMAP_HASH(25),
    STRUCT_OPS(26),
    RINGBUF(27),
    INODE_STORAGE(28),
    TASK_STORAGE(29),
    BLOOM_FILTER(30),
    USER_RINGBUF(31),
    CGRP_STORAGE(32),
    ARENA(33),
    INSN_ARRAY(34),
    RHASH(35);

    private static final Map<Integer, MapType> BY_NUMBER =
            Arrays.stream(values()).collect(Collectors.toMap(MapType::number, constant -> constant));

    private final int number;

    MapType(int number) {
        this.number = number;
    }

    /** Returns the type with a number, if this release knows it. */
    public static Optional<MapType> of(int number) {
        return Optional.ofNullable(BY_NUMBER.get(number));
    }

    /** Returns the number in the kernel's ABI. */
    public int number() {
        return number;
    }
}
