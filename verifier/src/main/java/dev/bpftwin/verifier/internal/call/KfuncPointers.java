package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_RESILIENT_LOCKS_IN_COMPARATOR;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFCOUNTED_OBJECTS_AT_START;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RELEASED_ARGUMENT_IS_FIRST;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;

import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;

/** What is asked of a kfunc's pointer arguments, whichever way their kinds were found. */
final class KfuncPointers {
    private final Machine machine;
    private final ObjectArguments objects;

    KfuncPointers(Machine machine, ObjectArguments objects) {
        this.machine = machine;
        this.objects = objects;
    }

    /** Returns whether the call releases this argument. Older kernels release whichever has a reference. */
    boolean noteReference(Call call, int register) {
        Value value = machine.get(register);
        int reference = machine.references.ownedBy(value);
        boolean byPosition = call.is(Trait.RELEASE) && machine.has(RELEASED_ARGUMENT_IS_FIRST);
        boolean released = byPosition ? register == 1 : reference != 0 && call.is(Trait.RELEASE);
        if (released
                && reference == 0
                && !value.isNull()
                && call.argument(register).kind() != Argument.Kind.DYNPTR) {
            throw ArgumentFault.KFUNC_RELEASES_UNREFERENCED.refusal(call.contract.name(), register);
        }
        if (released && call.reference != 0) {
            throw VerifierBug.TWO_REFERENCES.refusal(register, reference, call.reference);
        }
        call.reference = reference == 0 ? call.reference : reference;
        call.releasedRegister = released ? register : call.releasedRegister;
        return released;
    }

    void checkOffset(int register, Argument.Kind kind, boolean whole) {
        objects.checkOffset(register, kind, whole);
        Value value = machine.get(register);
        if (kind == Argument.Kind.REFCOUNTED && value.in(Region.BTF_ID) && machine.has(REFCOUNTED_OBJECTS_AT_START)) {
            Offsets.checkUnmoved(machine, register, value, false);
        }
    }

    /** Some kfuncs make do with an object that RCU protects. */
    void requireTrust(Call call, int register, boolean trusted) {
        boolean rcuWillDo = call.is(Trait.RCU_ARGUMENTS);
        if (!trusted && !(rcuWillDo && machine.get(register).has(RCU))) {
            Fault fault = rcuWillDo ? ArgumentFault.NOT_RCU : ArgumentFault.NOT_TRUSTED;
            throw fault.refusal(register);
        }
    }

    /** Checks where an argument that is no object points, and returns it as it is to be checked further. */
    Argument checkRegion(Call call, Argument argument, int register, TypeRef target) {
        Value value = machine.get(register);
        switch (argument.kind()) {
            case BUFFER -> {
                return Argument.of(Argument.Kind.BUFFER).withSize(Types.sizeOfArgument(target, register));
            }
            case DYNPTR -> {
                boolean clone = call.special == SpecialKfunc.DYNPTR_CLONE && argument.has(Use.UNINITIALIZED);
                return (clone ? argument.withDynptr(call.requireDynptr().kind()) : argument)
                        .plusIf(value.is(Region.DYNPTR), Use.READ_ONLY);
            }
            case CONTEXT -> {
                if (!value.is(Region.CONTEXT)) {
                    throw ArgumentFault.KFUNC_NEEDS_CONTEXT.refusal(register, value);
                }
            }
            case CONSTANT_STRING -> require(value.is(Region.MAP_VALUE), register, ArgumentFault.NOT_A_STRING);
            case ARENA ->
                require(
                        value.is(Region.ARENA) || value instanceof Scalar,
                        register,
                        ArgumentFault.KFUNC_NEEDS_ARENA_POINTER);
            case TIMER, WORKQUEUE, TASK_WORK ->
                require(value.is(Region.MAP_VALUE), register, ArgumentFault.NOT_IN_MAP_VALUE);
            case IRQ_FLAG -> require(value.is(Region.STACK), register, ArgumentFault.IRQ_FLAG_NOT_ON_STACK);
            case RESILIENT_LOCK -> {
                if (GraphObjects.isInTreeCallback(machine) && machine.has(NO_RESILIENT_LOCKS_IN_COMPARATOR)) {
                    throw ResourceFault.RESILIENT_LOCK_IN_COMPARATOR.refusal();
                }
                require(
                        value.is(Region.MAP_VALUE) || value.isPlainAllocation(),
                        register,
                        ArgumentFault.LOCK_NOT_IN_OWNER);
            }
            case CALLBACK -> {
                if (!value.is(Region.FUNCTION)) {
                    throw ArgumentFault.NOT_A_FUNCTION.refusal(register);
                }
            }
            default -> {}
        }
        return argument;
    }

    private static void require(boolean holds, int register, Fault otherwise) {
        if (!holds) {
            throw otherwise.refusal(register);
        }
    }
}
