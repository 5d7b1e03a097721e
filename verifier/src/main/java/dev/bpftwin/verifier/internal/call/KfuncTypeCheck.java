package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.kernel.RejectionKind.NULL_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRING_KFUNCS_TAKE_MEMBERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_DEMAND_TRUST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_TAKE_MEMBERS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import org.jspecify.annotations.Nullable;

/**
 * Admits a kfunc's arguments. A pointer with no special meaning is an object or plain memory, as the register says.
 * Predicts {@code get_kfunc_ptr_arg_type} and the first half of {@code check_kfunc_args}.
 */
final class KfuncTypeCheck implements TypeCheck {
    private final Machine machine;
    private final ObjectArguments objects;
    private final KfuncPointers pointers;

    KfuncTypeCheck(Machine machine, ObjectArguments objects) {
        this.machine = machine;
        this.objects = objects;
        pointers = new KfuncPointers(machine, objects);
    }

    @Override
    public @Nullable Argument admit(Call call, int register) {
        Argument declared = call.argument(register);
        if (declared.kind() == Argument.Kind.UNUSED || register == call.sizeRegister) {
            return null;
        }
        TypeRef type = call.parameterType(register);
        TypeRef target = Types.target(type);
        if (target == null) {
            requireNumber(machine, register, type);
            return declared.kind() == Argument.Kind.SIZE_OR_ZERO ? null : declared;
        }
        Value value = Nullness.inUse(machine, machine.get(register));
        boolean demandsTrust = call.is(Trait.TRUSTED_ARGUMENTS)
                || call.is(Trait.RELEASE)
                || call.is(Trait.RCU_ARGUMENTS)
                || machine.has(KFUNCS_DEMAND_TRUST);
        if (demandsTrust && (value.isNull() || value.has(NULLABLE)) && !declared.has(Use.NULLABLE)) {
            throw ArgumentFault.NULL_TO_KFUNC.refusal(register);
        }
        boolean released = pointers.noteReference(call, register);
        if (value.isNull()
                && declared.has(Use.NULLABLE)
                && declared.kind() != Argument.Kind.CONTEXT
                && !isFollowedBySize(machine, call, register)) {
            return null;
        }
        Argument argument = declared.kind() == Argument.Kind.POINTER ? classify(call, register, target) : declared;
        Argument.Kind kind = argument.kind();
        if (kind == Argument.Kind.MAP) {
            noteMap(call, register);
        }
        boolean trusted = demandsTrust
                && (kind == Argument.Kind.MAP || kind == Argument.Kind.BTF_ID || kind == Argument.Kind.ALLOCATION);
        if (trusted) {
            requireTrust(call, register);
        }
        boolean whole = (trusted || kind == Argument.Kind.CONTEXT) && !machine.has(KFUNCS_TAKE_MEMBERS);
        pointers.checkOffset(register, kind, released || whole);
        return checkRegion(call, argument, register, target);
    }

    static void requireNumber(Machine machine, int register, TypeRef type) {
        if (!Types.isNumber(type)) {
            throw ArgumentFault.UNRECOGNIZED_TYPE.refusal(register, type);
        }
        if (!(machine.get(register) instanceof Scalar)) {
            throw ArgumentFault.NOT_SCALAR.refusal(register).about(register);
        }
    }

    private Argument classify(Call call, int register, TypeRef target) {
        if (isObjectLike(machine.get(register))) {
            ObjectArguments.requireStruct(call.contract.name(), register, target);
            return Argument.of(Argument.Kind.BTF_ID);
        }
        if (Types.bare(target).type() instanceof BtfType.Prototype) {
            return Argument.of(Argument.Kind.CALLBACK);
        }
        boolean sized = isFollowedBySize(machine, call, register);
        ObjectArguments.requirePlainData(register, target, sized, machine.trace.log());
        return Argument.of(
                sized ? Argument.Kind.SIZED_BUFFER : Argument.Kind.BUFFER,
                call.argument(register).uses());
    }

    static boolean isFollowedBySize(Machine machine, Call call, int register) {
        return register < call.contract.arguments().size()
                && call.argument(register + 1).kind() == Argument.Kind.SIZE_OR_ZERO
                && machine.get(register + 1) instanceof Scalar;
    }

    static boolean isObjectLike(Value value) {
        return value instanceof Pointer pointer && (pointer.in(Region.BTF_ID) || pointer.kernelStruct() != null);
    }

    private void noteMap(Call call, int register) {
        if (!(machine.get(register) instanceof Pointer pointer)
                || pointer.in(Region.STACK)
                || pointer.target().equals(Target.NONE)) {
            throw ArgumentFault.NOT_A_MAP.refusal(register);
        }
        if (call.map != null && !call.map.equals(pointer.target())) {
            if (!(pointer.target() instanceof Target.InMap other)
                    || other.map().specialFields().isEmpty()) {
                throw new Undecided(
                        "a work item is passed with a map that has no special fields, which crashes this kernel");
            }
            if (other.map().specialFields().has(FieldKind.TASK_WORK)) {
                throw MapArguments.mismatch(MapFault.TASK_WORK_OF_OTHER_MAP, call.map, pointer);
            }
            if (other.map().specialFields().has(FieldKind.WORKQUEUE)) {
                throw MapArguments.mismatch(MapFault.WORKQUEUE_OF_OTHER_MAP, call.map, pointer);
            }
        }
    }

    private void requireTrust(Call call, int register) {
        Value value = Nullness.inUse(machine, machine.get(register));

        pointers.requireTrust(call, register, value instanceof Pointer pointer && pointer.isTrusted());
    }

    private @Nullable Argument checkRegion(Call call, Argument argument, int register, TypeRef target) {
        if (argument.kind() != Argument.Kind.BTF_ID && argument.kind() != Argument.Kind.MAP) {
            return pointers.checkRegion(call, argument, register, target);
        }
        checkObject(call, register, argument.kind() == Argument.Kind.MAP ? machine.kernelStruct("bpf_map") : target);
        return null;
    }

    private void checkObject(Call call, int register, TypeRef wanted) {
        Pointer pointer = (Pointer) Nullness.inUse(machine, machine.get(register));
        boolean usable = pointer.kernelStruct() != null
                || (pointer.in(Region.BTF_ID) && (!pointer.hasDoubtfulQualifiers() || pointer.has(RCU)));
        if (!usable) {
            throw ArgumentFault.DOUBTFUL_OBJECT
                    .refusal(register, pointer, Pointer.to(pointer.region()).plus(pointer.trustQualifiers()))
                    .withKind(pointer.has(NULLABLE) ? NULL_POINTER : ARGUMENT);
        }
        boolean strict = (call.is(Trait.RELEASE) && pointer.reference() != 0)
                || (call.is(Trait.ACQUIRE) && !machine.has(ACQUIRING_KFUNCS_TAKE_MEMBERS));
        objects.checkForKfunc(call.contract.name(), register, pointer, wanted, strict);
    }
}
