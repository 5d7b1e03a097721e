package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The table of map types: which kernels have each, who may create it, and with what attributes. The kernel has one
 * {@code struct bpf_map_ops} for each row.
 */
final class MapRules {
    private static final Map<MapType, MapRules> TABLE = new EnumMap<>(MapType.class);

    static {
        row(MapType.HASH, KeyRule.TYPED).early(MapShapes::hash).late(MapShapes::hashBuckets);
        row(MapType.PERCPU_HASH, KeyRule.TYPED).early(MapShapes::hash).late(MapShapes::hashBuckets);
        row(MapType.LRU_HASH, KeyRule.TYPED)
                .early(MapShapes::hash)
                .needs(Capability.BPF)
                .late(MapShapes::hashBuckets);
        row(MapType.LRU_PERCPU_HASH, KeyRule.TYPED)
                .early(MapShapes::hash)
                .needs(Capability.BPF)
                .late(MapShapes::hashBuckets);
        row(MapType.HASH_OF_MAPS, KeyRule.NO_BTF)
                .early(MapShapes::descriptorHash)
                .late(MapShapes::hashBuckets);
        row(MapType.ARRAY, KeyRule.INDEX).early(MapShapes::array).late(MapShapes::arraySlots);
        row(MapType.PERCPU_ARRAY, KeyRule.INDEX).early(MapShapes::array).late(MapShapes::arraySlots);
        row(MapType.PROG_ARRAY, KeyRule.TYPED)
                .early(MapShapes::descriptorArray)
                .late(MapShapes::arraySlots)
                .neverInner();
        row(MapType.PERF_EVENT_ARRAY, KeyRule.NO_BTF)
                .early(MapShapes::descriptorArray)
                .late(MapShapes::arraySlots);
        row(MapType.CGROUP_ARRAY, KeyRule.NO_BTF)
                .option("CGROUPS")
                .early(MapShapes::descriptorArray)
                .late(MapShapes::arraySlots);
        row(MapType.ARRAY_OF_MAPS, KeyRule.NO_BTF)
                .early(MapShapes::descriptorArray)
                .late(MapShapes::arraySlots);
        row(MapType.STACK_TRACE, KeyRule.NO_BTF)
                .option("PERF_EVENTS")
                .needs(Capability.BPF)
                .late(MapShapes::stackTraces);
        row(MapType.LPM_TRIE, KeyRule.STRUCT).needs(Capability.BPF).late(MapShapes::trie);
        row(MapType.DEVMAP, KeyRule.NO_BTF)
                .option("NET")
                .early(MapShapes::devicesFirst)
                .needs(Capability.NET_ADMIN)
                .late(MapShapes::devices);
        row(MapType.DEVMAP_HASH, KeyRule.NO_BTF)
                .option("NET")
                .early(MapShapes::devicesFirst)
                .needs(Capability.NET_ADMIN)
                .late(MapShapes::devices);
        row(MapType.CPUMAP, KeyRule.NO_BTF).option("NET").needs(Capability.BPF).late(MapShapes::cpus);
        row(MapType.XSKMAP, KeyRule.NO_BTF)
                .option("XDP_SOCKETS")
                .needs(Capability.NET_ADMIN)
                .late(MapShapes::xdpSockets);
        row(MapType.SOCKMAP, KeyRule.NO_BTF)
                .option("INET")
                .needs(Capability.NET_ADMIN)
                .late(MapShapes::socketArray);
        row(MapType.SOCKHASH, KeyRule.NO_BTF)
                .option("INET")
                .needs(Capability.NET_ADMIN)
                .late(MapShapes::socketHash);
        row(MapType.REUSEPORT_SOCKARRAY, KeyRule.TYPED)
                .option("INET")
                .early(MapShapes::reuseport)
                .needs(Capability.BPF);
        row(MapType.CGROUP_STORAGE, KeyRule.CGROUP)
                .option("CGROUP_BPF")
                .late(MapShapes::cgroupStorage)
                .neverInner();
        row(MapType.PERCPU_CGROUP_STORAGE, KeyRule.CGROUP)
                .option("CGROUP_BPF")
                .late(MapShapes::cgroupStorage)
                .neverInner();
        row(MapType.QUEUE, KeyRule.TYPED).early(MapShapes::queue).needs(Capability.BPF);
        row(MapType.STACK, KeyRule.TYPED).early(MapShapes::queue).needs(Capability.BPF);
        row(MapType.SK_STORAGE, KeyRule.INT)
                .option("NET")
                .early(MapShapes::localStorage)
                .needs(Capability.BPF);
        row(MapType.INODE_STORAGE, KeyRule.INT)
                .option("BPF_LSM")
                .early(MapShapes::localStorage)
                .needs(Capability.BPF);
        row(MapType.TASK_STORAGE, KeyRule.INT)
                .onlyWith(Feature.HELPERS_TO_TASK_PT_REGS)
                .early(MapShapes::localStorage)
                .needs(Capability.BPF);
        row(MapType.CGRP_STORAGE, KeyRule.INT)
                .onlyWith(Feature.CGROUP_LOCAL_STORAGE)
                .option("CGROUPS")
                .early(MapShapes::localStorage)
                .needs(Capability.BPF);
        row(MapType.STRUCT_OPS, KeyRule.TYPED)
                .option("BPF_JIT")
                .early(MapShapes::structOps)
                .needs(Capability.BPF)
                .neverInner();
        row(MapType.RINGBUF, KeyRule.TYPED).late(MapShapes::ring);
        row(MapType.USER_RINGBUF, KeyRule.TYPED)
                .onlyWith(Feature.HELPERS_TO_USER_RINGBUF)
                .late(MapShapes::ring);
        row(MapType.BLOOM_FILTER, KeyRule.NONE)
                .onlyWith(Behaviour.BLOOM_FILTERS)
                .early(MapShapes::bloomValue)
                .needs(Capability.BPF)
                .late(MapShapes::bloom);
        row(MapType.ARENA, KeyRule.ANY)
                .onlyWith(Behaviour.ARENAS)
                .needs(Capability.BPF)
                .late(MapShapes::arena);
        row(MapType.INSN_ARRAY, KeyRule.JUMP_TABLE)
                .onlyWith(Behaviour.INDIRECT_JUMPS)
                .early(MapShapes::jumpTable)
                .needs(Capability.BPF)
                .neverInner();
        row(MapType.RHASH, KeyRule.TYPED)
                .onlyWith(Behaviour.RESIZABLE_HASH_MAPS)
                .early(MapShapes::resizableHash)
                .late(MapShapes::resizableBuckets);
    }

    private final KeyRule keyRule;
    private @Nullable Fact fact;
    private @Nullable String option;
    private @Nullable Capability capability;
    private Consumer<MapAttributes> early = attributes -> {};
    private Consumer<MapAttributes> late = attributes -> {};
    private boolean nestable = true;

    private MapRules(KeyRule keyRule) {
        this.keyRule = keyRule;
    }

    /** Returns the rules of a type, if the kernel has it. */
    static @Nullable MapRules find(Profile profile, MapType type) {
        MapRules rules = TABLE.get(type);
        return rules != null
                        && (rules.fact == null || profile.has(rules.fact))
                        && (rules.option == null || profile.configured(rules.option, true))
                ? rules
                : null;
    }

    /** Makes the checks that come before the caller's capabilities matter. */
    void checkEarly(MapAttributes attributes) {
        early.accept(attributes);
    }

    void checkPrivilege(MapAttributes attributes) {
        if (capability != null) {
            attributes.requireCapability(capability);
        }
    }

    void checkLate(MapAttributes attributes) {
        late.accept(attributes);
    }

    KeyRule keyRule() {
        return keyRule;
    }

    boolean isNestable() {
        return nestable;
    }

    private static Row row(MapType type, KeyRule keyRule) {
        MapRules rules = new MapRules(keyRule);
        TABLE.put(type, rules);
        return rules.new Row();
    }

    /** Fills in a row while the table is made. */
    private final class Row {
        Row onlyWith(Fact needed) {
            fact = needed;
            return this;
        }

        Row option(String name) {
            option = "CONFIG_" + name;
            return this;
        }

        Row needs(Capability needed) {
            capability = needed;
            return this;
        }

        Row early(Consumer<MapAttributes> check) {
            early = check;
            return this;
        }

        Row late(Consumer<MapAttributes> check) {
            late = check;
            return this;
        }

        void neverInner() {
            nestable = false;
        }
    }
}
