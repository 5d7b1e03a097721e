package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.SLEEPING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAP_LIMIT_MESSAGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_LOCKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_QUEUES;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The maps that a program names, each checked once against the kind of program that it is. */
public final class UsedMaps {
    private static final int LIMIT = 64;
    private static final Set<ProgramType> TRACING = EnumSet.of(
            ProgramType.KPROBE,
            ProgramType.TRACEPOINT,
            ProgramType.PERF_EVENT,
            ProgramType.RAW_TRACEPOINT,
            ProgramType.RAW_TRACEPOINT_WRITABLE);
    private static final Set<MapType> SLEEPABLE = EnumSet.of(
            MapType.HASH,
            MapType.LRU_HASH,
            MapType.ARRAY,
            MapType.PERCPU_HASH,
            MapType.PERCPU_ARRAY,
            MapType.LRU_PERCPU_HASH,
            MapType.ARRAY_OF_MAPS,
            MapType.HASH_OF_MAPS,
            MapType.RINGBUF,
            MapType.USER_RINGBUF,
            MapType.INODE_STORAGE,
            MapType.SK_STORAGE,
            MapType.TASK_STORAGE,
            MapType.CGRP_STORAGE,
            MapType.ARENA);

    private final Program program;
    private final Profile profile;
    private final List<ModelMap> maps = new ArrayList<>();

    UsedMaps(Program program) {
        this.program = program;
        profile = program.profile();
    }

    public List<ModelMap> all() {
        return List.copyOf(maps);
    }

    public boolean has(MapType type) {
        return maps.stream().anyMatch(map -> map.type() == type);
    }

    void add(ModelMap map) {
        if (maps.contains(map)) {
            return;
        }
        if (maps.size() == LIMIT) {
            Refusal refusal = Refusal.silent(MAP_USE, Errno.E2BIG);
            throw profile.has(MAP_LIMIT_MESSAGE)
                    ? refusal.then("The total number of maps per program has reached the limit of %d\n", LIMIT)
                    : refusal;
        }
        checkSpecialFields(map.specialFields());
        if (map.type() == MapType.STRUCT_OPS) {
            throw Refusal.invalid(MAP_USE, "bpf_struct_ops map cannot be used in prog\n");
        }
        if (program.sleepable()) {
            checkSleepable(map.type());
        }
        boolean storage = map.type() == MapType.CGROUP_STORAGE || map.type() == MapType.PERCPU_CGROUP_STORAGE;
        if (storage && has(map.type())) {
            throw Refusal.of(MAP_USE, Errno.EBUSY, "only one cgroup storage of each type is allowed\n");
        }
        if (map.type() == MapType.ARENA) {
            checkArena(map);
        }
        maps.add(map);
    }

    private void checkSpecialFields(SpecialFields fields) {
        boolean tracing = TRACING.contains(program.effectiveType());
        forbid(tracing && fields.hasGraphRoot(), "tracing", "bpf_{list_head,rb_root}");
        if (fields.hasLock()) {
            forbid(program.effectiveType() == ProgramType.SOCKET_FILTER, "socket filter", "bpf_spin_lock");
            forbid(tracing, "tracing", "bpf_spin_lock");
            forbid(program.sleepable() && !profile.has(SLEEPABLE_LOCKS), "sleepable", "bpf_spin_lock");
        }
        forbid(tracing && fields.has(FieldKind.TIMER), "tracing", "bpf_timer");
        forbid(tracing && fields.has(FieldKind.WORKQUEUE), "tracing", "bpf_wq");
    }

    private static void forbid(boolean applies, String programs, String field) {
        if (applies) {
            throw Refusal.invalid(MAP_USE, "%s progs cannot use %s yet\n", programs, field);
        }
    }

    private void checkSleepable(MapType type) {
        boolean queue = type == MapType.QUEUE || type == MapType.STACK;
        if (!SLEEPABLE.contains(type) && !(queue && profile.has(SLEEPABLE_QUEUES))) {
            throw Refusal.invalid(
                    SLEEPING,
                    "Sleepable programs can only use array, hash, %s maps\n",
                    profile.has(SLEEPABLE_LOCKS) ? "ringbuf and local storage" : "and ringbuf");
        }
    }

    private void checkArena(ModelMap arena) {
        if (has(MapType.ARENA)) {
            throw Refusal.of(MAP_USE, Errno.EBUSY, "Only one arena per program\n");
        }
        if (!profile.capable(Capability.PERFMON) || !profile.capable(Capability.BPF)) {
            throw Refusal.of(PRIVILEGE, Errno.EPERM, "CAP_BPF and CAP_PERFMON are required to use arena\n");
        }
        if (arena.arenaAddress() == 0) {
            throw Refusal.invalid(MAP_USE, "arena's user address must be set via map_extra or mmap()\n");
        }
    }
}
