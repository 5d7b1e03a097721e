package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BOUNDED_PERCPU_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAPSED_NODES_OUTLIVE_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_UNSAFE_DROPS_IN_TRACING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OWNING_NEEDS_REFERENCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHARED_NODES_ARE_UNDER_RCU;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHARED_OBJECTS_CAN_BE_ACQUIRED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_CALLBACK_COVERS_CALLEES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_TRAVERSAL;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.GraphFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.EnumSet;
import java.util.Set;

/**
 * Objects that the program allocates, and the lists and trees that come to own them. Predicts
 * {@code process_kf_arg_ptr_to_list_head}, {@code process_kf_arg_ptr_to_rbtree_node}, {@code ref_set_non_owning} and
 * their kin.
 */
final class GraphObjects {
    private static final int MAX_PERCPU_BYTES = 512;
    private static final Set<FieldKind> FREED_WITH_LOCKS = EnumSet.of(
            FieldKind.REFERENCED_KPTR,
            FieldKind.PERCPU_KPTR,
            FieldKind.UPTR,
            FieldKind.LIST_HEAD,
            FieldKind.LIST_NODE,
            FieldKind.RB_ROOT,
            FieldKind.RB_NODE);

    private final Machine machine;

    GraphObjects(Machine machine) {
        this.machine = machine;
    }

    /** A comparator runs under the tree's lock, in the middle of an insertion. */
    static boolean isInTreeCallback(Machine machine) {
        int outermost =
                machine.has(TREE_CALLBACK_COVERS_CALLEES) ? 0 : machine.state().depth();
        for (int depth = outermost; depth <= machine.state().depth(); depth++) {
            if (machine.state().frame(depth).callback == CallbackKind.RBTREE_ADD) {
                return true;
            }
        }
        return false;
    }

    void root(Call call, int register, FieldKind kind) {
        Value value = machine.get(register);
        if (!value.is(Region.MAP_VALUE)) {
            requireOwned(register, GraphFault.ROOT_NOT_IN_OWNER);
        }
        Pointer pointer = (Pointer) value;
        call.field = fieldAt(register, kind);
        if (machine.state().locks().stream().noneMatch(lock -> lock.isLockOf(pointer.id(), Locks.ownerOf(pointer)))) {
            SpecialFields fields = machine.specialFields(pointer);
            Fault fault = machine.state().holdsLock() ? GraphFault.OTHER_LOCK_HELD : GraphFault.LOCK_NOT_HELD;
            throw fault.refusal(
                    fields.has(FieldKind.SPIN_LOCK) ? fields.offsetOf(FieldKind.SPIN_LOCK) : -Errno.EINVAL, kind);
        }
    }

    void node(Call call, int register, FieldKind kind) {
        Value node = machine.get(register);
        if (kind == FieldKind.RB_NODE && !call.special.insertsNode()) {
            requireInTree(call, node);
        } else if (!(node.isNonOwning() && call.argument(register).has(Use.MAY_BE_LISTED))) {
            requireOwned(register, GraphFault.NOT_ALLOCATED);
        }
        int offset = fieldAt(register, kind).offset();
        TypeRef given = ((Pointer) machine.get(register)).type();
        SpecialField root = call.requireField();
        TypeRef element = root.requireTarget();
        if (!TypeMatching.matches(machine.profile, given, 0, element, true, true, machine.trace.log())) {
            throw GraphFault.NODE_OF_OTHER_TYPE.refusal(
                    root.kind(), kind, root.nodeOffset(), element.name(), offset, given.name());
        }
        if (offset != root.nodeOffset()) {
            throw GraphFault.NODE_AT_OTHER_OFFSET.refusal(offset, kind, root.nodeOffset(), element.name());
        }
    }

    private void requireInTree(Call call, Value node) {
        boolean traversal = machine.has(TREE_TRAVERSAL);
        if (traversal && !node.isNonOwning() && machine.references.ownedBy(node) == 0) {
            throw GraphFault.NODE_NEITHER_HELD_NOR_IN_TREE.refusal(call.contract.name());
        }
        if (!traversal && (!node.isNonOwning() || node.reference() != 0)) {
            throw GraphFault.NODE_NOT_IN_TREE.refusal();
        }
        if (isInTreeCallback(machine)) {
            throw GraphFault.TREE_USED_IN_COMPARATOR.refusal(call.contract.name());
        }
    }

    private void requireOwned(int register, Fault otherwise) {
        if (!machine.get(register).isPlainAllocation()) {
            throw otherwise.refusal(register);
        }
        requireReferenced(register);
    }

    private void requireReferenced(int register) {
        if (machine.get(register).reference() == 0) {
            throw GraphFault.NOT_REFERENCED.refusal();
        }
    }

    private SpecialField fieldAt(int register, FieldKind kind) {
        FieldArguments.requireConstant(machine, register, kind);
        Pointer pointer = (Pointer) machine.get(register);
        SpecialField field = machine.specialFields(pointer).at(pointer.constantOffset());
        if (field == null || field.kind() != kind) {
            throw GraphFault.NO_FIELD_AT_OFFSET.refusal(kind, (int) pointer.constantOffset());
        }
        return field;
    }

    /** An object that is to be freed. */
    void allocation(Call call, int register) {
        Value value = machine.get(register);
        boolean perCpu = value.is(Region.BTF_ID, Qualifiers.of(ALLOCATED, PERCPU));
        if (!perCpu && !value.isPlainAllocation()) {
            throw GraphFault.NOT_ALLOCATED.refusal(register);
        }
        if (call.special != (perCpu ? SpecialKfunc.PERCPU_OBJ_DROP_IMPL : SpecialKfunc.OBJ_DROP_IMPL)) {
            Fault fault = perCpu ? GraphFault.NEEDS_PERCPU_DROP : GraphFault.NEEDS_PLAIN_DROP;
            throw fault.refusal(register);
        }
        requireReferenced(register);
        if (machine.specialFields(value).all().stream().anyMatch(field -> FREED_WITH_LOCKS.contains(field.kind()))
                && mayRunInNmi()
                && machine.has(NO_UNSAFE_DROPS_IN_TRACING)) {
            throw GraphFault.UNSAFE_DROP_IN_TRACING.refusal(call.contract.name());
        }
    }

    private boolean mayRunInNmi() {
        return switch (machine.program.effectiveType()) {
            case KPROBE, TRACEPOINT, PERF_EVENT, RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE -> true;
            case TRACING -> !machine.program.expects(AttachType.TRACE_ITER) && !machine.program.sleepable();
            default -> false;
        };
    }

    /** An object that is to get one more owner. */
    void refcounted(Call call, int register) {
        if (!(machine.get(register) instanceof Pointer pointer)
                || !pointer.isAllocated()
                || (pointer.has(UNTRUSTED) && machine.has(LAPSED_NODES_OUTLIVE_LOCK))) {
            throw GraphFault.NOT_AN_OBJECT.refusal(register);
        }
        SpecialFields fields = machine.specialFields(pointer);
        if (fields.isEmpty()) {
            throw VerifierBug.NO_FIELD_RECORD.refusal();
        }
        if (!fields.has(FieldKind.REFCOUNT)) {
            throw GraphFault.NO_REFCOUNT.refusal(register);
        }
        if (!machine.has(SHARED_OBJECTS_CAN_BE_ACQUIRED)) {
            throw GraphFault.ACQUIRING_DISABLED.refusal();
        }
        call.ownsArgument =
                !pointer.isNonOwning() && (pointer.reference() != 0 || !machine.has(OWNING_NEEDS_REFERENCE));
        call.type = pointer.type();
    }

    /** Returns a new object of the program's type with that id. */
    Pointer allocate(long typeId, boolean perCpu) {
        if (typeId >>> Integer.SIZE != 0) {
            throw GraphFault.TYPE_ID_TOO_LARGE.refusal();
        }
        LoadedBtf btf = machine.code.hasBtfInfo() ? machine.program.btf() : null;
        if (btf == null) {
            throw GraphFault.ALLOCATES_WITHOUT_BTF.refusal();
        }
        TypeRef type = btf.ref((int) typeId);
        if (!btf.btf().hasType(type.id()) || type.type().kind() != BtfKind.STRUCT) {
            throw GraphFault.ALLOCATES_NON_STRUCT.refusal();
        }
        if (perCpu) {
            checkPerCpu(type);
        }
        return Pointer.toObject(type).plus(ALLOCATED).plusIf(perCpu, PERCPU);
    }

    private void checkPerCpu(TypeRef type) {
        int size = ((BtfType.Composite) type.type()).size();
        if (size > MAX_PERCPU_BYTES && machine.has(BOUNDED_PERCPU_OBJECTS)) {
            throw GraphFault.PERCPU_TOO_LARGE.refusal(size, MAX_PERCPU_BYTES);
        }
        if (size == 0 && machine.has(BOUNDED_PERCPU_OBJECTS)) {
            throw Refusal.silent(SPECIAL_FIELD, Errno.EINVAL);
        }
        if (!TypeMatching.isScalarStruct(type, machine.trace.log())) {
            throw GraphFault.PERCPU_NOT_PLAIN.refusal();
        }
        if (!machine.specialFields(type).isEmpty()) {
            throw GraphFault.PERCPU_WITH_SPECIAL_FIELDS.refusal();
        }
    }

    /** Returns a pointer to the node within an element of a list or tree. */
    static Pointer elementOf(Machine machine, SpecialField root) {
        return machine.placed(Pointer.toObject(root.requireTarget()).plus(ALLOCATED), root.nodeOffset());
    }

    /** Such a pointer is valid until the lock is released. Another owner may remove a shared object, but RCU keeps it. */
    static Pointer nonOwning(Machine machine, Pointer pointer) {
        return machine.references
                .owning(pointer, 0)
                .plus(NON_OWNING)
                .plusIf(
                        machine.specialFields(pointer).has(FieldKind.REFCOUNT)
                                && machine.has(SHARED_NODES_ARE_UNDER_RCU),
                        RCU);
    }
}
