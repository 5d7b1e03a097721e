package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCKS_KNOW_THEIR_OWNER;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Objects;

/** Checks that an argument points at the one field of its kind in a map value or an allocated object. */
final class FieldArguments {
    private FieldArguments() {}

    static Refusal refuse(Machine machine, String complaint) {
        return Refusal.of(
                SPECIAL_FIELD, machine.has(LOCKS_KNOW_THEIR_OWNER) ? Errno.EINVAL : Errno.EACCES, "%s\n", complaint);
    }

    static void requireConstant(Machine machine, int register, String field) {
        if (!machine.get(register).bounds().isConstant()) {
            throw refuse(
                    machine,
                    "R" + register + " doesn't have constant offset. " + field + " has to be at the constant offset");
        }
    }

    static void requireTypes(Machine machine, ModelMap map, String use) {
        if (map.btf() == null) {
            throw refuse(machine, "map '" + map.name() + "' has to have BTF in order to use " + use);
        }
    }

    static void requirePresent(Machine machine, int register, FieldKind kind) {
        Pointer pointer = (Pointer) machine.get(register);
        boolean inMap = pointer.is(Region.MAP_VALUE);
        requireConstant(machine, register, kind.logName());
        if (inMap) {
            requireTypes(machine, pointer.map(), kind.logName());
        }
        if (!machine.specialFields(pointer).has(kind)) {
            String why = machine.has(LOCKS_KNOW_THEIR_OWNER)
                    ? "has no valid " + kind.logName()
                    : whyMissing(pointer.map(), kind.logName());
            throw refuse(machine, (inMap ? "map '" + pointer.map().name() + "' " : "local 'kptr' ") + why);
        }
    }

    /** Older kernels create the map all the same, and say here what was wrong with its type. */
    private static String whyMissing(ModelMap map, String struct) {
        TypeRef value = Objects.requireNonNull(map.btf()).ref(map.btfValueTypeId());
        long count =
                Types.bare(value).type() instanceof BtfType.Composite composite && composite.kind() == BtfKind.STRUCT
                        ? composite.members().stream()
                                .filter(member -> Types.isStruct(value.sibling(member.type()), struct))
                                .count()
                        : 1;
        if (count == 1) {
            return "is not a struct type or " + struct + " is mangled";
        }
        return (count == 0 ? "doesn't have" : "has more than one") + " 'struct " + struct + "'";
    }

    static void requireAt(Machine machine, Pointer pointer, FieldKind kind) {
        SpecialFields fields = machine.specialFields(pointer);
        int offset = fields.has(kind) ? fields.offsetOf(kind) : -Errno.EINVAL;
        if (offset != pointer.constantOffset()) {
            boolean saysWhere = kind != FieldKind.SPIN_LOCK || machine.has(LOCKS_KNOW_THEIR_OWNER);
            throw refuse(
                    machine,
                    "off " + pointer.constantOffset() + " doesn't point to 'struct " + kind.logName() + "'"
                            + (saysWhere ? " that is at " + offset : ""));
        }
    }
}
