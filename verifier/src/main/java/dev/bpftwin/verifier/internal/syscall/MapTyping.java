package dev.bpftwin.verifier.internal.syscall;

import static dev.bpftwin.verifier.internal.syscall.MapAttributes.require;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.valid;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.btf.ValueFields;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.EnumSet;
import java.util.Set;

/**
 * Checks the BTF of a map's key and value, and that the map can hold the value's special fields. Predicts
 * {@code map_check_btf}.
 */
final class MapTyping {
    private static final Set<MapType> GENERAL = EnumSet.of(MapType.HASH, MapType.LRU_HASH, MapType.ARRAY);
    private static final Set<MapType> PER_CPU =
            EnumSet.of(MapType.PERCPU_HASH, MapType.LRU_PERCPU_HASH, MapType.PERCPU_ARRAY);
    private static final Set<MapType> STORAGE =
            EnumSet.of(MapType.SK_STORAGE, MapType.INODE_STORAGE, MapType.TASK_STORAGE, MapType.CGRP_STORAGE);

    private MapTyping() {}

    static SpecialFields check(MapAttributes map, KeyRule keyRule, LoadedBtf types) {
        Btf btf = types.btf();
        MapCreate request = map.request();
        int key = request.btfKeyTypeId() == 0 ? 0 : ofSize(btf, request.btfKeyTypeId(), request.keySize());
        valid(key != 0 || keyRule != KeyRule.TYPED || checksKeyLast(map));
        int value = ofSize(btf, request.btfValueTypeId(), request.valueSize());
        SpecialFields fields = ValueFields.of(map.profile(), types, value, request.valueSize());
        if (map.kernelHas(Behaviour.ALLOCATED_OBJECTS)) {
            checkTogether(map, fields);
        } else {
            checkOneByOne(map, fields);
        }
        fields.all().forEach(field -> checkTarget(map, field, types));
        if (key != 0 || !checksKeyLast(map) || map.kernelHas(Behaviour.UNTYPED_HASH_KEYS_REFUSED_AGAIN)) {
            keyRule.check(map, btf, btf.type(key), btf.type(value));
        }
        return fields;
    }

    private static boolean checksKeyLast(MapAttributes map) {
        return map.kernelHas(Behaviour.HASH_KEY_CHECKED_LAST)
                && switch (map.type()) {
                    case HASH, RHASH, LRU_HASH, PERCPU_HASH, LRU_PERCPU_HASH -> true;
                    default -> false;
                };
    }

    /** Returns the id behind modifiers and a variable, for a type of the right size. */
    private static int ofSize(Btf btf, int id, int size) {
        valid(btf.hasType(id) && size >= 0 && btf.sizeOf(id).orElse(-1) == size);
        return btf.skipModifiers(btf.type(id) instanceof BtfType.Variable variable ? variable.type() : id);
    }

    private static void checkTogether(MapAttributes map, SpecialFields fields) {
        if (!fields.isEmpty()) {
            map.requireCapability(Capability.BPF);
            demand(!map.has(MapAttributes.PROGRAM_ACCESS), Errno.EACCES);
            fields.all().forEach(field -> demand(holds(map.type(), field.kind()), Errno.EOPNOTSUPP));
        }
    }

    private static void checkOneByOne(MapAttributes map, SpecialFields fields) {
        if (fields.has(FieldKind.SPIN_LOCK)) {
            demand(!map.has(MapCreate.RDONLY_PROG), Errno.EACCES);
            demand(holds(map.type(), FieldKind.SPIN_LOCK), Errno.ENOTSUPP);
        }
        if (fields.has(FieldKind.TIMER)) {
            demand(!map.has(MapCreate.RDONLY_PROG), Errno.EACCES);
            demand(holds(map.type(), FieldKind.TIMER), Errno.EOPNOTSUPP);
        }
        if (fields.hasKptr()) {
            map.requireCapability(Capability.BPF);
            demand(!map.has(MapAttributes.PROGRAM_ACCESS), Errno.EACCES);
            demand(GENERAL.contains(map.type()) || map.type() == MapType.PERCPU_ARRAY, Errno.EOPNOTSUPP);
        }
    }

    private static boolean holds(MapType type, FieldKind kind) {
        return switch (kind) {
            case SPIN_LOCK, RESILIENT_LOCK ->
                type == MapType.HASH
                        || type == MapType.RHASH
                        || type == MapType.ARRAY
                        || type == MapType.CGROUP_STORAGE
                        || STORAGE.contains(type);
            case TIMER, WORKQUEUE, TASK_WORK -> GENERAL.contains(type) || type == MapType.RHASH;
            case LIST_HEAD, RB_ROOT -> GENERAL.contains(type);
            case UNREFERENCED_KPTR, REFERENCED_KPTR, PERCPU_KPTR, REFCOUNT ->
                GENERAL.contains(type) || type == MapType.RHASH || PER_CPU.contains(type) || STORAGE.contains(type);
            case UPTR -> type == MapType.TASK_STORAGE;
            case LIST_NODE, RB_NODE -> false;
        };
    }

    private static void checkTarget(MapAttributes map, SpecialField field, LoadedBtf types) {
        if (field.kind().isGraphRoot()) {
            demand(
                    !types.specialFields(map.profile(), field.requireTarget().id())
                            .isEmpty(),
                    Errno.EFAULT);
        } else if (field.kind() == FieldKind.UPTR) {
            int size = ((BtfType.Composite) field.requireTarget().type()).size();
            demand(!field.requireTarget().kernel() && size != 0, Errno.EINVAL);
            require(Integer.toUnsignedLong(size) <= map.pageSize(), Errno.E2BIG);
        }
    }

    private static void demand(boolean holds, int errno) {
        if (!holds) {
            throw Refusal.silent(RejectionKind.SPECIAL_FIELD, errno);
        }
    }
}
