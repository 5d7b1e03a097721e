package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_ARRAY_KEYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TRUSTED_POINTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WORKQUEUE_FIELD_CHECKED;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.code.PseudoLoads;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import org.jspecify.annotations.Nullable;

/** Arguments that are a map, or something in one of its values. */
final class MapArguments {
    private final Machine machine;
    private final Memory memory;

    MapArguments(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    /** A timer is initialised with the very map that it lies in. */
    void map(Call call, Pointer pointer) {
        if (call.map != null && !call.map.equals(pointer.target())) {
            throw mismatch("timer", 1, call.map, pointer);
        }
        call.map = (Target.InMap) pointer.target();
    }

    static Refusal mismatch(String field, int register, Target.InMap of, Pointer map) {
        return Refusal.invalid(
                MAP_USE,
                "%s pointer in R%d map_uid=%d doesn't match map pointer in R%d map_uid=%d\n",
                field,
                register,
                of.uid(),
                register + 1,
                map.mapUid());
    }

    /** Returns an array's key if it is a constant on the stack, and otherwise -1. */
    long constantKey(ModelMap map, Value key) {
        boolean array = map.type() == MapType.ARRAY || map.type() == MapType.PERCPU_ARRAY;
        if (!array
                || !machine.bpfCapable
                || !machine.has(CONSTANT_ARRAY_KEYS)
                || !(key instanceof Pointer pointer
                        && pointer.is(Region.STACK)
                        && pointer.bounds().isConstant())) {
            return -1;
        }
        int offset = (int) pointer.constantOffset();
        Slot slot = machine.state.frame(pointer.frame()).stack[Slot.indexOf(offset)];
        if (slot.run(Slot.byteOf(offset), Slot.ZERO) >= map.keySize()) {
            return 0;
        }
        Scalar spilled = slot.spilledScalar();
        if (spilled == null
                || slot.run(Slot.byteOf(offset), Slot.SPILL) != map.keySize()
                || !spilled.bounds().isConstant()) {
            return -1;
        }
        machine.search.markPrecise(pointer.frame(), Frame.FIRST_SLOT + Slot.indexOf(offset));
        return spilled.bounds().constant();
    }

    void constantString(int register, Pointer pointer) {
        ModelMap map = pointer.map();
        if (!map.isConstant()) {
            throw Refusal.denied(ARGUMENT, "R%d does not point to a readonly map'\n", register);
        }
        if (!pointer.bounds().isConstant()) {
            throw Refusal.denied(ARGUMENT, "R%d is not a constant address'\n", register);
        }
        if (map.type() != MapType.ARRAY) {
            throw Refusal.denied(ARGUMENT, "no direct value access support for this map type\n");
        }
        memory.mapValues().checkReachable(register, pointer, map.valueSize() - pointer.offset());
        int errno = PseudoLoads.directAccessErrno(map, (int) pointer.constantOffset());
        if (errno != 0) {
            throw Refusal.of(ARGUMENT, errno, "direct value access on string failed\n");
        }
        if (stringAt(pointer) == null) {
            throw Refusal.invalid(ARGUMENT, "string is not zero-terminated\n");
        }
    }

    /** Returns the bytes of a constant map from a pointer up to a NUL, one to a char, or null if there is no NUL. */
    static @Nullable String stringAt(Pointer pointer) {
        StringBuilder text = new StringBuilder();
        for (int offset = (int) pointer.constantOffset(); offset < pointer.map().valueSize(); offset++) {
            char next = (char) (pointer.map().read(offset, 1) & 0xff);
            if (next == 0) {
                return text.toString();
            }
            text.append(next);
        }
        return null;
    }

    /** A timer, a workqueue or a task work item, whose callback will get the map value that it lies in. */
    void asynchronousField(Call call, int register, FieldKind kind) {
        Pointer pointer = (Pointer) machine.get(register);
        if (kind != FieldKind.WORKQUEUE || machine.has(WORKQUEUE_FIELD_CHECKED)) {
            FieldArguments.requirePresent(machine, register, kind);
        } else if (pointer.map().specialFields().isEmpty()) {
            throw new Undecided(
                    "a workqueue is taken from a map that has no special fields, which crashes this kernel");
        }
        FieldArguments.requireAt(machine, pointer, kind);
        if (kind == FieldKind.TIMER && machine.profile.configured("CONFIG_PREEMPT_RT", false)) {
            throw Refusal.of(UNSUPPORTED, Errno.EOPNOTSUPP, "bpf_timer cannot be used for PREEMPT_RT.\n");
        }
        call.map = (Target.InMap) pointer.target();
    }

    void kptr(Call call, int register) {
        Pointer pointer = (Pointer) machine.get(register);
        boolean anywhere = machine.has(TRUSTED_POINTERS);
        if (!anywhere) {
            FieldArguments.requireConstant(machine, register, "kptr");
        }
        if (pointer.target() instanceof Target.InMap in) {
            FieldArguments.requireTypes(machine, in.map(), "bpf_kptr_xchg");
            call.map = in;
        }
        FieldArguments.requireConstant(machine, register, "kptr");
        SpecialFields fields = machine.specialFields(pointer);
        if (!fields.hasKptr()) {
            throw FieldArguments.refuse(
                    machine,
                    (anywhere ? "R" + register : "map '" + pointer.map().name() + "'") + " has no valid kptr");
        }
        SpecialField field = fields.at(pointer.constantOffset());
        if (field == null || !field.kind().isKptr()) {
            throw Refusal.denied(SPECIAL_FIELD, "off=%d doesn't point to kptr\n", pointer.constantOffset());
        }
        if (field.kind() == FieldKind.UNREFERENCED_KPTR) {
            throw Refusal.denied(SPECIAL_FIELD, "off=%d kptr isn't referenced kptr\n", pointer.constantOffset());
        }
        call.field = field;
    }
}
