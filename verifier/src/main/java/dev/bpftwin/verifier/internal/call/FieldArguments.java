package dev.bpftwin.verifier.internal.call;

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
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.FieldFault;
import java.util.Objects;

/**
 * Checks that an argument points at the one field of its kind in a map value or an allocated object. Predicts what
 * {@code process_spin_lock} and {@code process_timer_func} have in common.
 */
final class FieldArguments {
    private FieldArguments() {}

    /** Older kernels deny what later ones call invalid. */
    static Refusal refuse(Machine machine, Fault fault, Object... facts) {
        return fault.refusal(facts).withErrno(machine.has(LOCKS_KNOW_THEIR_OWNER) ? Errno.EINVAL : Errno.EACCES);
    }

    static void requireConstant(Machine machine, int register, FieldKind field) {
        if (!machine.get(register).bounds().isConstant()) {
            throw refuse(machine, FieldFault.VARIABLE_OFFSET, register, field);
        }
    }

    static void requirePresent(Machine machine, int register, FieldKind kind) {
        Pointer pointer = (Pointer) machine.get(register);
        boolean inMap = pointer.is(Region.MAP_VALUE);
        requireConstant(machine, register, kind);
        if (inMap && pointer.map().btf() == null) {
            throw refuse(machine, FieldFault.MAP_WITHOUT_BTF, pointer.map().name(), kind);
        }
        if (!machine.specialFields(pointer).has(kind)) {
            throw inMap
                    ? refuse(
                            machine,
                            whyMissing(pointer.map(), kind),
                            pointer.map().name(),
                            kind)
                    : refuse(machine, FieldFault.NOT_IN_OBJECT, kind);
        }
    }

    /** Older kernels create the map all the same, and say here what was wrong with its type. */
    private static Fault whyMissing(ModelMap map, FieldKind kind) {
        TypeRef value = Objects.requireNonNull(map.btf()).ref(map.btfValueTypeId());
        long count =
                Types.bare(value).type() instanceof BtfType.Composite composite && composite.kind() == BtfKind.STRUCT
                        ? composite.members().stream()
                                .filter(member -> Types.isStruct(value.sibling(member.type()), kind.logName()))
                                .count()
                        : 1;
        if (count == 1) {
            return FieldFault.MANGLED_IN_MAP;
        }
        return count == 0 ? FieldFault.NOT_IN_MAP : FieldFault.TWICE_IN_MAP;
    }

    static void requireAt(Machine machine, Pointer pointer, FieldKind kind) {
        SpecialFields fields = machine.specialFields(pointer);
        int offset = fields.has(kind) ? fields.offsetOf(kind) : -Errno.EINVAL;
        if (offset != pointer.constantOffset()) {
            Fault fault = kind == FieldKind.SPIN_LOCK ? FieldFault.NOT_AT_LOCK : FieldFault.NOT_AT_FIELD;
            throw refuse(machine, fault, pointer.constantOffset(), kind, offset);
        }
    }
}
