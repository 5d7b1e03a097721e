package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULLABLE_FIELDS_HAVE_IDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OBJECT_ACCESS_CHECKS_CALLER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFUSED_WRITES_NAME_STRUCT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WALKED_OBJECTS_ARE_READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;
import static dev.bpftwin.verifier.internal.type.Qualifier.USER;

import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.access.Loaded;
import dev.bpftwin.verifier.internal.access.StructAccess;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ObjectFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.VerifierBug;

/**
 * Accesses to structs that BTF describes: the kernel's, the program's own, and those behind map pointers. Predicts
 * {@code check_ptr_to_btf_access} and {@code check_ptr_to_map_access}.
 */
final class BtfAccess {
    private final Machine machine;

    BtfAccess(Machine machine) {
        this.machine = machine;
    }

    /** Turns what a field holds into a value. */
    static Value valueOf(Machine machine, Loaded loaded) {
        return valueOf(machine, loaded, true);
    }

    private static Value valueOf(Machine machine, Loaded loaded, boolean withId) {
        if (!(loaded instanceof Loaded.Pointer field)) {
            return machine.unknown();
        }
        TypeRef type = field.type();
        Pointer pointer = field.region() == Region.BTF_ID && type != null
                ? Pointer.toObject(type).plus(field.qualifiers())
                : Pointer.to(field.region()).plus(field.qualifiers());
        return pointer.has(NULLABLE) && withId ? pointer.withId(machine.newId()) : pointer;
    }

    Value access(Access asked) {
        Pointer pointer = asked.pointer();
        TypeRef type = pointer.type();
        if (machine.has(OBJECT_ACCESS_CHECKS_CALLER)) {
            requirePerfmon(type.name());
            if (type.kernel() && !machine.program.gplCompatible()) {
                throw ObjectFault.NEEDS_GPL.refusal(type.name());
            }
        }
        Access access = located(asked);
        if (pointer.has(USER) || pointer.has(PERCPU)) {
            Fault fault = pointer.has(USER) ? ObjectFault.USER_MEMORY : ObjectFault.PERCPU_MEMORY;
            throw fault.refusal(access.register(), type.name(), access.offset());
        }
        boolean unowned =
                pointer.isAllocated() && !pointer.has(NON_OWNING) && !pointer.has(RCU) && pointer.reference() == 0;
        if (unowned
                && !(pointer.has(UNTRUSTED)
                        && machine.has(
                                access.write()
                                        ? Behaviour.UNTRUSTED_OBJECTS_ARE_READ_ONLY
                                        : Behaviour.LAPSED_ALLOCATIONS_ARE_READABLE))) {
            throw VerifierBug.UNOWNED_OBJECT.refusal();
        }
        if (access.write() && pointer.is(Region.BTF_ID) && machine.has(WALKED_OBJECTS_ARE_READ_ONLY)) {
            throw ObjectFault.NOT_WRITABLE.refusal();
        }
        Loaded loaded = reachField(access, pointer);
        return access.write() || !access.hasData()
                ? machine.unknown()
                : valueOf(machine, loaded, machine.has(NULLABLE_FIELDS_HAVE_IDS));
    }

    /** Returns the access with its whole offset, which must be a constant within the struct. */
    private Access located(Access access) {
        Bounds variable = access.variable();
        String struct = access.pointer().type().name();
        boolean folded = !variable.isZero() && machine.has(FOLDED_OFFSETS);
        Access located = folded && variable.isConstant() ? access.atHighestOffset() : access;
        if (located.offset() < 0 && (!folded || variable.isConstant())) {
            throw ObjectFault.NEGATIVE_OFFSET.refusal(access.register(), struct, located.offset());
        }
        if (!located.variable().isZero()) {
            throw ObjectFault.VARIABLE_OFFSET.refusal(access.register(), struct, access.offset(), variable.tnum());
        }
        return located;
    }

    private Loaded reachField(Access access, Pointer pointer) {
        try {
            return StructAccess.access(
                    machine.program,
                    pointer.type(),
                    pointer.qualifiers(),
                    pointer.isTrusted(),
                    machine.isRcuProtected(),
                    access.offset(),
                    access.size(),
                    access.write());
        } catch (Refusal refusal) {
            boolean bySubsystem = access.write()
                    && !pointer.isAllocated()
                    && !pointer.has(UNTRUSTED)
                    && StructAccess.hasWritableFields(machine.program);
            throw bySubsystem && machine.has(REFUSED_WRITES_NAME_STRUCT)
                    ? refusal.then(
                            Remark.CANNOT_WRITE_STRUCT,
                            access.register(),
                            pointer.type().name(),
                            access.offset(),
                            access.size())
                    : refusal;
        }
    }

    private void requirePerfmon(String struct) {
        if (!machine.allowsPointerLeaks) {
            throw ObjectFault.NEEDS_PERFMON.refusal(struct);
        }
    }

    /** A map pointer reads as the struct that implements the map. */
    Value accessMap(Access access) {
        if (machine.profile.kernelTypes().isEmpty()) {
            throw ObjectFault.MAP_WITHOUT_KERNEL_BTF.refusal();
        }
        String struct = implementation(access.pointer().map().type());
        requirePerfmon(struct);
        if (access.offset() < 0) {
            throw ObjectFault.NEGATIVE_OFFSET_IN_MAP.refusal(access.register(), struct, access.offset());
        }
        if (access.write()) {
            throw ObjectFault.MAP_NOT_WRITABLE.refusal(struct);
        }
        Loaded loaded =
                StructAccess.read(machine.profile, machine.kernelStruct(struct), access.offset(), access.size());
        return access.hasData() ? valueOf(machine, loaded) : machine.unknown();
    }

    private static String implementation(MapType type) {
        return switch (type) {
            case HASH, PERCPU_HASH, LRU_HASH, LRU_PERCPU_HASH, HASH_OF_MAPS -> "bpf_htab";
            case ARRAY, PERCPU_ARRAY, PROG_ARRAY, PERF_EVENT_ARRAY, CGROUP_ARRAY, ARRAY_OF_MAPS -> "bpf_array";
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE -> "bpf_local_storage_map";
            case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE -> "bpf_cgroup_storage_map";
            case DEVMAP, DEVMAP_HASH -> "bpf_dtab";
            case QUEUE, STACK -> "bpf_queue_stack";
            case RINGBUF, USER_RINGBUF -> "bpf_ringbuf_map";
            case STACK_TRACE -> "bpf_stack_map";
            case LPM_TRIE -> "lpm_trie";
            case SOCKMAP -> "bpf_stab";
            case SOCKHASH -> "bpf_shtab";
            case CPUMAP -> "bpf_cpu_map";
            case XSKMAP -> "xsk_map";
            case REUSEPORT_SOCKARRAY -> "reuseport_array";
            case BLOOM_FILTER -> "bpf_bloom_filter";
            case INSN_ARRAY -> "bpf_insn_array";
            case ARENA -> "bpf_arena";
            case RHASH -> "bpf_rhtab";
            default -> throw new Undecided("the model does not know the struct behind a map of type " + type);
        };
    }
}
