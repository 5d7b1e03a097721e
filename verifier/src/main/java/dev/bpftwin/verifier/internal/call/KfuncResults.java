package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ALLOCATION_SIZES_ARE_UNIFORM;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATED_OBJECTS_ARE_TRUSTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_ARGUMENT_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_RESULTS_ARE_TRUSTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RCU_PROTECTED_KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PACKET_BACKED;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.SLICE;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.access.ContextTypes;
import dev.bpftwin.verifier.internal.access.ProgramFeatures;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.CallFault;
import org.jspecify.annotations.Nullable;

/** What a kfunc leaves in r0. Predicts how {@code check_kfunc_call} sets r0. */
final class KfuncResults {
    private final Machine machine;
    private final Arguments arguments;

    KfuncResults(Machine machine, Arguments arguments) {
        this.machine = machine;
        this.arguments = arguments;
    }

    Value of(Call call, TypeRef declared) {
        TypeRef target = Types.target(declared);
        boolean typedByArguments = call.special == SpecialKfunc.OBJ_NEW_IMPL
                || call.special == SpecialKfunc.PERCPU_OBJ_NEW_IMPL
                || call.special == SpecialKfunc.REFCOUNT_ACQUIRE_IMPL;
        if (call.is(Trait.ACQUIRE) && !typedByArguments && (target == null || !Types.isComposite(target))) {
            throw CallFault.ACQUIRES_NON_OBJECT.refusal();
        }
        if (target == null) {
            if (!Types.isNumber(declared)) {
                return NotInit.NOT_INIT;
            }
            return call.special.takesResilientLock() ? machine.number(Bounds.ZERO) : machine.unknown();
        }
        boolean node = Types.isStruct(target, "bpf_list_node") || Types.isStruct(target, "bpf_rb_node");
        Pointer pointer =
                node ? GraphObjects.elementOf(machine, call.requireField()) : pointer(call, Types.bare(target));
        if (pointer == null) {
            return machine.unknown();
        }
        boolean nullable = call.is(Trait.RETURNS_NULL) && !call.ownsArgument;
        if (nullable) {
            pointer = pointer.plus(NULLABLE).withId(machine.newId());
        }
        if (call.is(Trait.ACQUIRE)) {
            int reference = machine.references.acquire();
            pointer = pointer.withReference(reference)
                    .withId(
                            nullable || !machine.has(KFUNC_ARGUMENT_KINDS) || machine.has(REFERENCES_HAVE_PARENTS)
                                    ? reference
                                    : 0);
        } else if (node) {
            pointer = GraphObjects.nonOwning(machine, pointer);
        }
        return pointer.id() == 0 && machine.specialFields(pointer).hasLock()
                ? pointer.withId(machine.newId())
                : pointer;
    }

    /** Returns null for an untyped address, which the program may only treat as a number. */
    private @Nullable Pointer pointer(Call call, TypeRef target) {
        return switch (call.special) {
            case OBJ_NEW_IMPL, PERCPU_OBJ_NEW_IMPL ->
                arguments.graphs.allocate(call.constant, call.special == SpecialKfunc.PERCPU_OBJ_NEW_IMPL);
            case REFCOUNT_ACQUIRE_IMPL -> Pointer.toObject(call.requireType()).plus(ALLOCATED);
            case CAST_TO_KERN_CTX ->
                Pointer.toObject(ContextTypes.kernelContext(machine.profile, machine.program.effectiveType()))
                        .plus(TRUSTED);
            case RDONLY_CAST -> readOnlyCast(target.sibling((int) call.constant), call.constant);
            case DYNPTR_SLICE, DYNPTR_SLICE_RDWR -> slice(call);
            case SESSION_COOKIE -> Pointer.toMemory(Long.BYTES);
            case GET_KMEM_CACHE -> Pointer.toObject(target).plus(UNTRUSTED);
            default -> target.id() == 0 && machine.has(KFUNC_ARGUMENT_KINDS) ? null : declaredPointer(call, target);
        };
    }

    private Pointer readOnlyCast(TypeRef type, long asked) {
        boolean toVoid = machine.has(UNTRUSTED_MEMORY);
        boolean exists = type.btf().hasType(type.id());
        if (exists && type.type() instanceof BtfType.Composite) {
            return Pointer.toObject(type).plus(UNTRUSTED);
        }
        if (toVoid && type.id() == 0) {
            return Pointer.toMemory(0).plus(READ_ONLY).plus(UNTRUSTED);
        }
        throw toVoid && !exists
                ? ArgumentFault.CAST_TO_UNKNOWN_TYPE.refusal(asked)
                : ArgumentFault.CAST_TO_NON_STRUCT.refusal();
    }

    private Pointer slice(Call call) {
        boolean writable = call.special == SpecialKfunc.DYNPTR_SLICE_RDWR;
        if (writable && !ProgramFeatures.writesPackets(machine.program)) {
            throw CallFault.WRITABLE_SLICE_FORBIDDEN.refusal();
        }
        machine.aux.writesPacket |= writable;
        Content.DynptrHalf dynptr = call.requireDynptr();
        return Dynptrs.slice(machine, dynptr, (int) call.constant)
                .plus(SLICE)
                .plusIf(dynptr.kind().isPacketBacked(), PACKET_BACKED)
                .plusIf(!writable, READ_ONLY);
    }

    private Pointer declaredPointer(Call call, TypeRef target) {
        boolean underRcu = call.is(Trait.RCU_PROTECTED) && machine.has(RCU_PROTECTED_KFUNCS);
        if (target.type().kind() == BtfKind.STRUCT
                || (Types.isComposite(target) && !machine.has(KFUNC_ARGUMENT_KINDS))) {
            Pointer object = Pointer.toObject(target).plusIf(underRcu, RCU);
            if (machine.has(KFUNC_RESULTS_ARE_TRUSTED) && (underRcu || !call.is(Trait.ITERATOR_NEXT))) {
                return object.plusIf(!underRcu, TRUSTED);
            }
            if (!call.is(Trait.ITERATOR_NEXT) || !machine.has(ITERATED_OBJECTS_ARE_TRUSTED)) {
                return object;
            }
            return object.plus(
                    arguments.iterators.of(call).protection() == Content.IteratorPart.Protection.RCU ? RCU : TRUSTED);
        }
        boolean sizedByType = call.resultSize == 0
                && machine.has(KFUNC_ARGUMENT_KINDS)
                && !(call.sizesResult && machine.has(ALLOCATION_SIZES_ARE_UNIFORM));
        long size = sizedByType ? target.btf().sizeOf(target.id()).orElse(0) : call.resultSize;
        if (size == 0 && (sizedByType || !machine.has(ALLOCATION_SIZES_ARE_UNIFORM))) {
            throw CallFault.UNSUPPORTED_KFUNC_RESULT.refusal(call.contract.name(), target);
        }
        return Pointer.toMemory((int) size)
                .plusIf(underRcu, RCU)
                .plusIf(sizedByType || call.resultReadOnly, READ_ONLY)
                .withReference(call.reference);
    }
}
