package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCK_RULES_BY_PROGRAM_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MORE_SLEEPABLE_MAPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RESILIENT_LOCKS_IN_TRACING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RUN_TIME_ALLOCATION_ANYWHERE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_LOCAL_STORAGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_LOCKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_QUEUES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_TAIL_CALLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_TRIES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TIMERS_IN_TRACING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WRITABLE_TRACEPOINTS_ARE_TRACING;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The maps that a program names, each checked once against the kind of program that it is. Predicts
 * {@code add_used_map_from_fd} and {@code check_map_prog_compatibility}.
 */
public final class UsedMaps {

    /** The kernel's {@code MAX_USED_MAPS}. */
    private static final int LIMIT = 64;

    private static final Set<ProgramType> TRACING = EnumSet.of(
            ProgramType.KPROBE,
            ProgramType.TRACEPOINT,
            ProgramType.PERF_EVENT,
            ProgramType.RAW_TRACEPOINT,
            ProgramType.RAW_TRACEPOINT_WRITABLE);
    private static final Set<MapType> SLEEPABLE = EnumSet.of(
            MapType.HASH,
            MapType.RHASH,
            MapType.INSN_ARRAY,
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
    private final LogBuffer log;
    private final List<ModelMap> maps = new ArrayList<>();

    UsedMaps(Program program, LogBuffer log) {
        this.log = log;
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
        if (allocatesAtRunTime(map) && isTracing() && !profile.has(RUN_TIME_ALLOCATION_ANYWHERE)) {
            objectToAllocation();
        }
        if (maps.contains(map)) {
            return;
        }
        if (maps.size() == LIMIT) {
            throw MapFault.TOO_MANY_MAPS.refusal(LIMIT);
        }
        checkSpecialFields(map.specialFields());
        if (map.type() == MapType.STRUCT_OPS) {
            throw MapFault.STRUCT_OPS_IN_PROGRAM.refusal();
        }
        if (program.sleepable()) {
            checkSleepable(map);
        }
        boolean storage = map.type() == MapType.CGROUP_STORAGE || map.type() == MapType.PERCPU_CGROUP_STORAGE;
        if (storage && has(map.type())) {
            throw MapFault.TWO_CGROUP_STORAGES.refusal();
        }
        if (map.type() == MapType.ARENA) {
            checkArena(map);
        }
        maps.add(map);
    }

    private boolean isTracing() {
        ProgramType type = program.effectiveType();
        return TRACING.contains(type)
                && (type != ProgramType.RAW_TRACEPOINT_WRITABLE || profile.has(WRITABLE_TRACEPOINTS_ARE_TRACING));
    }

    private static boolean allocatesAtRunTime(ModelMap map) {
        boolean hash =
                map.type() == MapType.HASH || map.type() == MapType.PERCPU_HASH || map.type() == MapType.HASH_OF_MAPS;
        ModelMap inner = map.inner();
        return (hash && map.hasFlag(MapCreate.NO_PREALLOC)) || (inner != null && allocatesAtRunTime(inner));
    }

    /** Most tracing programs get away with a warning, at each load of the map. */
    private void objectToAllocation() {
        forbid(program.effectiveType() == ProgramType.PERF_EVENT, MapFault.ALLOCATION_IN_PERF_EVENT);
        forbid(profile.configured("CONFIG_PREEMPT_RT", false), MapFault.ALLOCATION_IN_TRACING);
        log.say(Remark.UNSAFE_ALLOCATION);
    }

    private void checkSpecialFields(SpecialFields fields) {
        boolean tracing = !fields.isEmpty() && isTracing();
        forbid(tracing && fields.hasGraphRoot(), MapFault.GRAPH_IN_TRACING);
        if (fields.hasLock()) {
            forbid(program.effectiveType() == ProgramType.SOCKET_FILTER, MapFault.LOCK_IN_SOCKET_FILTER);
            forbid(
                    tracing && (fields.has(FieldKind.SPIN_LOCK) || !profile.has(RESILIENT_LOCKS_IN_TRACING)),
                    MapFault.LOCK_IN_TRACING);
            forbid(
                    program.sleepable() && profile.has(LOCK_RULES_BY_PROGRAM_TYPE) && !profile.has(SLEEPABLE_LOCKS),
                    MapFault.LOCK_IN_SLEEPABLE);
        }
        boolean timer = fields.has(FieldKind.TIMER);
        if (tracing && (timer || fields.has(FieldKind.WORKQUEUE)) && !profile.has(TIMERS_IN_TRACING)) {
            throw timer ? MapFault.TIMER_IN_TRACING.refusal() : MapFault.WORKQUEUE_IN_TRACING.refusal();
        }
    }

    private static void forbid(boolean applies, Fault fault) {
        if (applies) {
            throw fault.refusal();
        }
    }

    private void checkSleepable(ModelMap map) {
        MapType type = map.type();
        boolean plain = type == MapType.HASH || type == MapType.LRU_HASH || type == MapType.ARRAY;
        forbid(!plain && !profile.has(MORE_SLEEPABLE_MAPS), MapFault.NOT_FOR_SLEEPABLE);
        forbid(allocatesAtRunTime(map) && !profile.has(RUN_TIME_ALLOCATION_ANYWHERE), MapFault.ALLOCATION_IN_SLEEPABLE);
        boolean storage = type == MapType.INODE_STORAGE || type == MapType.SK_STORAGE || type == MapType.TASK_STORAGE;
        forbid(storage && !profile.has(SLEEPABLE_LOCAL_STORAGE), MapFault.NOT_FOR_SLEEPABLE);
        boolean queue = type == MapType.QUEUE || type == MapType.STACK;
        if (!SLEEPABLE.contains(type)
                && !(queue && profile.has(SLEEPABLE_QUEUES))
                && !(type == MapType.LPM_TRIE && profile.has(SLEEPABLE_TRIES))
                && !(type == MapType.PROG_ARRAY && profile.has(SLEEPABLE_TAIL_CALLS))) {
            throw MapFault.NOT_FOR_SLEEPABLE.refusal();
        }
    }

    private void checkArena(ModelMap arena) {
        if (has(MapType.ARENA)) {
            throw MapFault.TWO_ARENAS.refusal();
        }
        if (!profile.capable(Capability.PERFMON) || !profile.capable(Capability.BPF)) {
            throw MapFault.ARENA_NEEDS_CAPABILITIES.refusal();
        }
        if (arena.arenaAddress() == 0) {
            throw MapFault.ARENA_WITHOUT_ADDRESS.refusal();
        }
    }
}
