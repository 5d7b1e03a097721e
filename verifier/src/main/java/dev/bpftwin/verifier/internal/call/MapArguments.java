package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_ARRAY_KEYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INNER_ARRAYS_NEED_CHECK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_EXCHANGE_IN_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAP_MISMATCH_NAMES_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_STRINGS_IN_PER_CPU_ARRAYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_TIMERS_UNDER_PREEMPT_RT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WORKQUEUE_FIELD_CHECKED;

import dev.bpftwin.kernel.MapCreate;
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
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.FieldFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import org.jspecify.annotations.Nullable;

/**
 * Arguments that are a map, or something in one of its values. Predicts {@code check_reg_const_str},
 * {@code process_timer_func}, {@code process_wq_func}, {@code process_kptr_func} and {@code get_constant_map_key}.
 */
final class MapArguments {
    private final Machine machine;
    private final Memory memory;

    MapArguments(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    /** A timer or a work item is initialised with the very map that it lies in. */
    void map(Call call, int register) {
        Pointer pointer = (Pointer) machine.get(register);
        if (call.map != null && !call.map.equals(pointer.target())) {
            throw machine.has(MAP_MISMATCH_NAMES_FIELD)
                    ? FieldFault.OF_OTHER_MAP.refusal(
                            tiedField(call.requireMap()), register - 1, call.map.uid(), register, pointer.mapUid())
                    : mismatch(MapFault.TIMER_OF_OTHER_MAP, call.map, pointer);
        }
        call.map = (Target.InMap) pointer.target();
    }

    private static Phrase tiedField(ModelMap map) {
        if (map.specialFields().has(FieldKind.TIMER)) {
            return Phrase.TIMER;
        }
        return map.specialFields().has(FieldKind.TASK_WORK) ? Phrase.TASK_WORK : Phrase.WORKQUEUE;
    }

    static Refusal mismatch(Fault fault, Target.InMap of, Pointer map) {
        return fault.refusal(of.uid(), map.mapUid());
    }

    /** Returns an array's key if it is a constant on the stack, and otherwise -1. */
    long constantKey(ModelMap map, Value key) {
        boolean array = map.type() == MapType.ARRAY || map.type() == MapType.PERCPU_ARRAY;
        if (!array
                || !machine.bpfCapable
                || !machine.has(CONSTANT_ARRAY_KEYS)
                || (map.hasFlag(MapCreate.INNER_MAP) && machine.has(INNER_ARRAYS_NEED_CHECK))
                || !(key instanceof Pointer pointer
                        && pointer.is(Region.STACK)
                        && pointer.bounds().isConstant())) {
            return -1;
        }
        int offset = (int) pointer.constantOffset();
        Slot slot = machine.state().frame(pointer.frame()).slot(Slot.indexOf(offset));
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
        if (map.type() == MapType.INSN_ARRAY) {
            throw ArgumentFault.STRING_IN_JUMP_TABLE.refusal(register);
        }
        if (map.type() == MapType.PERCPU_ARRAY && machine.has(NO_STRINGS_IN_PER_CPU_ARRAYS)) {
            throw ArgumentFault.STRING_IN_PER_CPU_ARRAY.refusal(register);
        }
        if (!map.isConstant()) {
            throw ArgumentFault.STRING_IN_WRITABLE_MAP.refusal(register);
        }
        if (!pointer.bounds().isConstant()) {
            throw ArgumentFault.STRING_AT_VARIABLE_OFFSET.refusal(register);
        }
        if (map.type() != MapType.ARRAY) {
            throw ArgumentFault.STRING_NOT_IN_ARRAY.refusal();
        }
        memory.mapValues().checkReachable(register, pointer, map.valueSize() - pointer.knownOffset());
        int errno = PseudoLoads.directAccessErrno(map, (int) pointer.constantOffset());
        if (errno != 0) {
            throw ArgumentFault.STRING_UNREADABLE.refusal().withErrno(errno);
        }
        if (stringAt(pointer) == null) {
            throw ArgumentFault.STRING_UNTERMINATED.refusal();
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
        if (kind == FieldKind.TIMER
                && machine.profile.configured("CONFIG_PREEMPT_RT", false)
                && machine.has(NO_TIMERS_UNDER_PREEMPT_RT)) {
            throw FieldFault.TIMER_UNDER_PREEMPT_RT.refusal();
        }
        call.map = (Target.InMap) pointer.target();
    }

    void kptr(Call call, int register) {
        Pointer pointer = (Pointer) machine.get(register);
        if (!machine.has(KPTR_EXCHANGE_IN_OBJECTS)) {
            FieldArguments.requireConstant(machine, register, FieldKind.REFERENCED_KPTR);
        }
        if (pointer.target() instanceof Target.InMap in) {
            if (in.map().btf() == null) {
                throw FieldArguments.refuse(
                        machine, FieldFault.KPTR_MAP_WITHOUT_BTF, in.map().name());
            }
            call.map = in;
        }
        FieldArguments.requireConstant(machine, register, FieldKind.REFERENCED_KPTR);
        SpecialFields fields = machine.specialFields(pointer);
        if (!fields.hasKptr()) {
            String map = call.map == null ? "" : call.map.map().name();
            throw FieldArguments.refuse(machine, FieldFault.NO_KPTR, map, register);
        }
        SpecialField field = fields.at(pointer.constantOffset());
        if (field == null || !field.kind().isKptr()) {
            throw FieldFault.NOT_AT_KPTR.refusal(pointer.constantOffset());
        }
        if (field.kind() == FieldKind.UNREFERENCED_KPTR) {
            throw FieldFault.KPTR_NOT_REFERENCED.refusal(pointer.constantOffset());
        }
        call.field = field;
    }
}
