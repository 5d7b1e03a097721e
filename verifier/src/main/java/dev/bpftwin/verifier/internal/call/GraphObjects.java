package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OWNING_NEEDS_REFERENCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_CALLBACK_COVERS_CALLEES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_TRAVERSAL;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Faults;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** Objects that the program allocates, and the lists and trees that come to own them. */
final class GraphObjects {
    private static final int MAX_PERCPU_BYTES = 512;

    private final Machine machine;

    GraphObjects(Machine machine) {
        this.machine = machine;
    }

    /** A comparator runs under the tree's lock, in the middle of an insertion. */
    static boolean isInTreeCallback(Machine machine) {
        int outermost = machine.has(TREE_CALLBACK_COVERS_CALLEES) ? 0 : machine.state.depth();
        for (int depth = outermost; depth <= machine.state.depth(); depth++) {
            if (machine.state.frame(depth).callback == CallbackKind.RBTREE_ADD) {
                return true;
            }
        }
        return false;
    }

    void root(Call call, int register, FieldKind kind) {
        Value value = machine.get(register);
        if (!value.is(Region.MAP_VALUE)) {
            requireOwned(register, "expected pointer to map value or allocated object");
        }
        Pointer pointer = (Pointer) value;
        call.field = fieldAt(register, kind);
        if (machine.state.locks.stream().noneMatch(lock -> lock.isLockOf(pointer.id(), Locks.ownerOf(pointer)))) {
            SpecialFields fields = machine.specialFields(pointer);
            throw Refusal.invalid(
                    LOCKING,
                    "%sbpf_spin_lock at off=%d must be held for %s\n",
                    machine.state.holdsLock() ? "held lock and object are not in the same allocation\n" : "",
                    fields.has(FieldKind.SPIN_LOCK) ? fields.offsetOf(FieldKind.SPIN_LOCK) : -Errno.EINVAL,
                    kind.logName());
        }
    }

    void node(Call call, int register, FieldKind kind) {
        if (call.special.insertsNode()) {
            requireOwned(register, "expected pointer to allocated object");
        } else {
            requireInTree(call, machine.get(register));
        }
        int offset = fieldAt(register, kind).offset();
        TypeRef given = ((Pointer) machine.get(register)).type();
        SpecialField root = call.requireField();
        TypeRef element = root.requireTarget();
        String expected = kind.logName() + " at offset=" + root.nodeOffset() + " in struct " + element.name();
        if (!TypeMatching.matches(machine.profile, given, 0, element, true, true, machine.trace.log())) {
            throw refuse("operation on " + root.kind().logName() + " expects arg#1 " + expected
                    + ", but arg is at offset=" + offset + " in struct " + given.name());
        }
        if (offset != root.nodeOffset()) {
            throw refuse("arg#1 offset=" + offset + ", but expected " + expected);
        }
    }

    private void requireInTree(Call call, Value node) {
        boolean traversal = machine.has(TREE_TRAVERSAL);
        if (traversal && !node.isNonOwning() && node.reference() == 0) {
            throw refuse(call.contract.name() + " can only take non-owning or refcounted bpf_rb_node pointer");
        }
        if (!traversal && (!node.isNonOwning() || node.reference() != 0)) {
            throw refuse("rbtree_remove node input must be non-owning ref");
        }
        if (isInTreeCallback(machine)) {
            throw refuse((traversal ? call.contract.name() : "rbtree_remove") + " not allowed in rbtree cb");
        }
    }

    private void requireOwned(int register, String complaint) {
        if (!machine.get(register).isPlainAllocation()) {
            throw refuse("arg#" + (register - 1) + " " + complaint);
        }
        requireReferenced(register);
    }

    private void requireReferenced(int register) {
        if (machine.get(register).reference() == 0) {
            throw refuse("allocated object must be referenced");
        }
    }

    private SpecialField fieldAt(int register, FieldKind kind) {
        FieldArguments.requireConstant(machine, register, kind.logName());
        Pointer pointer = (Pointer) machine.get(register);
        SpecialField field = machine.specialFields(pointer).at(pointer.constantOffset());
        if (field == null || field.kind() != kind) {
            throw refuse(kind.logName() + " not found at offset="
                    + Integer.toUnsignedString((int) pointer.constantOffset()));
        }
        return field;
    }

    /** An object that is to be freed. */
    void allocation(Call call, int register) {
        Value value = machine.get(register);
        boolean perCpu = value.is(Region.BTF_ID, Qualifiers.of(ALLOCATED, PERCPU));
        if (!perCpu && !value.isPlainAllocation()) {
            throw refuse("arg#" + (register - 1) + " expected pointer to allocated object");
        }
        if (call.special != (perCpu ? SpecialKfunc.PERCPU_OBJ_DROP_IMPL : SpecialKfunc.OBJ_DROP_IMPL)) {
            throw refuse(
                    "arg#" + (register - 1) + " expected for bpf_" + (perCpu ? "percpu_" : "") + "obj_drop_impl()");
        }
        requireReferenced(register);
    }

    /** An object that is to get one more owner. */
    void refcounted(Call call, int register) {
        if (!(machine.get(register) instanceof Pointer pointer) || !pointer.isAllocated()) {
            throw refuse("arg#" + (register - 1) + " is neither owning or non-owning ref");
        }
        SpecialFields fields = machine.specialFields(pointer);
        if (fields.isEmpty()) {
            throw Faults.internal(machine.profile, "Couldn't find btf_record");
        }
        if (!fields.has(FieldKind.REFCOUNT)) {
            throw refuse("arg#" + (register - 1) + " doesn't point to a type with bpf_refcount field");
        }
        call.ownsArgument =
                !pointer.isNonOwning() && (pointer.reference() != 0 || !machine.has(OWNING_NEEDS_REFERENCE));
        call.type = pointer.type();
    }

    /** Returns a new object of the program's type with that id. */
    Pointer allocate(long typeId, boolean perCpu) {
        if (typeId >>> 32 != 0) {
            throw refuse("local type ID argument must be in range [0, U32_MAX]");
        }
        LoadedBtf btf = machine.code.hasBtfInfo() ? machine.program.btf() : null;
        if (btf == null) {
            throw refuse("bpf_obj_new/bpf_percpu_obj_new requires prog BTF");
        }
        TypeRef type = btf.ref((int) typeId);
        if (!btf.btf().hasType(type.id()) || type.type().kind() != BtfKind.STRUCT) {
            throw refuse("bpf_obj_new/bpf_percpu_obj_new type ID argument must be of a struct");
        }
        if (perCpu) {
            checkPerCpu(type);
        }
        return Pointer.toObject(type).plus(ALLOCATED).plusIf(perCpu, PERCPU);
    }

    private void checkPerCpu(TypeRef type) {
        int size = ((BtfType.Composite) type.type()).size();
        if (size > MAX_PERCPU_BYTES) {
            throw refuse("bpf_percpu_obj_new type size (" + size + ") is greater than " + MAX_PERCPU_BYTES);
        }
        if (size == 0) {
            throw Refusal.silent(SPECIAL_FIELD, Errno.EINVAL);
        }
        if (!TypeMatching.isScalarStruct(type, machine.trace.log())) {
            throw refuse("bpf_percpu_obj_new type ID argument must be of a struct of scalars");
        }
        if (!machine.specialFields(type).isEmpty()) {
            throw refuse("bpf_percpu_obj_new type ID argument must not contain special fields");
        }
    }

    /** Returns a pointer to the node within an element of a list or tree. */
    static Pointer elementOf(SpecialField root) {
        return Pointer.toObject(root.requireTarget()).plus(ALLOCATED).at(root.nodeOffset(), Bounds.ZERO);
    }

    /** Such a pointer is valid until the lock is released. Another owner may remove a shared object, but RCU keeps it. */
    static Pointer nonOwning(Machine machine, Pointer pointer) {
        return pointer.withReference(0)
                .plus(NON_OWNING)
                .plusIf(machine.specialFields(pointer).has(FieldKind.REFCOUNT), RCU);
    }

    private static Refusal refuse(String complaint) {
        return Refusal.invalid(SPECIAL_FIELD, "%s\n", complaint);
    }
}
