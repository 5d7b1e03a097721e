package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.internal.model.ContextType;
import dev.bpftwin.loader.internal.model.MapKinds;

/** The changes that veristat makes so that an object can be verified without the application that it belongs to. */
final class Veristat {
    private Veristat() {}

    /** Returns a capacity that costs little memory, where the verifier does not look at it, and is never a missing one. */
    static int maxEntries(MapCreate map, int pageSize) {
        return switch (MapKinds.type(map)) {
            case HASH,
                    PERCPU_HASH,
                    LRU_HASH,
                    LRU_PERCPU_HASH,
                    SOCKHASH,
                    DEVMAP_HASH,
                    QUEUE,
                    STACK,
                    BLOOM_FILTER,
                    STACK_TRACE -> 1;
            case RINGBUF, USER_RINGBUF -> pageSize;
            case SK_STORAGE,
                    TASK_STORAGE,
                    INODE_STORAGE,
                    CGROUP_STORAGE,
                    PERCPU_CGROUP_STORAGE,
                    CGRP_STORAGE,
                    STRUCT_OPS -> map.maxEntries();
            default -> map.maxEntries() == 0 ? 1 : map.maxEntries();
        };
    }

    /** Turns a {@code freplace} program into one of the type that its only parameter suggests, if it suggests one. */
    static ProgramSpec standAlone(ProgramSpec program, Btf btf) {
        return ContextType.of(program.name(), btf)
                .someSection()
                .map(program::loadedAs)
                .orElse(program);
    }
}
