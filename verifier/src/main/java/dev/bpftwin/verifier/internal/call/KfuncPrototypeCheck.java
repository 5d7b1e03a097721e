package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;

import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Admits a kfunc's arguments by the kinds that {@link KfuncPrototypes} has decided. Predicts the first half of
 * {@code check_kfunc_args} where the registers have no say in that.
 */
final class KfuncPrototypeCheck implements TypeCheck {
    private static final List<Region> HANDLES = List.of(Region.MAP, Region.SOCKET, Region.SOCK_COMMON, Region.TCP_SOCK);

    private final Machine machine;
    private final Arguments arguments;
    private final KfuncPointers pointers;

    KfuncPrototypeCheck(Machine machine, Arguments arguments) {
        this.machine = machine;
        this.arguments = arguments;
        pointers = new KfuncPointers(machine, arguments.objects);
    }

    @Override
    public @Nullable Argument admit(Call call, int register) {
        Argument argument = call.argument(register);
        if (argument.kind() == Argument.Kind.UNUSED) {
            return null;
        }
        Value value = machine.get(register);
        TypeRef target = Types.target(call.parameterType(register));
        if (target != null && (value.isNull() || value.has(NULLABLE)) && !argument.has(Use.NULLABLE)) {
            throw ArgumentFault.NULL_TO_KFUNC.refusal(register);
        }
        boolean released = pointers.noteReference(call, register);
        if (value.isNull() && argument.has(Use.NULLABLE)) {
            machine.markPrecise(register);
            return null;
        }
        pointers.checkOffset(register, argument.kind(), released);
        if (target == null) {
            return number(call, argument, register);
        }
        return switch (argument.kind()) {
            case SIZED_BUFFER -> null;
            case BTF_ID ->
                object(
                        call,
                        register,
                        argument.structName() == null
                                ? Types.bare(target)
                                : machine.kernelStruct(argument.structName()));
            case MAP -> {
                if (!value.is(Region.MAP)) {
                    throw ArgumentFault.NOT_A_MAP.refusal(register);
                }
                yield argument;
            }
            default -> pointers.checkRegion(call, argument, register, target);
        };
    }

    /** A buffer is checked at its size, unless it is null. */
    private @Nullable Argument number(Call call, Argument argument, int register) {
        if (argument.has(Use.SIZES_RESULT)) {
            call.constant = arguments.preciseConstant(register, ArgumentFault.NOT_CONSTANT);
        }
        KfuncTypeCheck.requireNumber(machine, register, call.parameterType(register));
        if (argument.kind() != Argument.Kind.SIZE_OR_ZERO) {
            return argument;
        }
        if (!machine.get(register - 1).isNull()) {
            Arguments.checkSizedBuffer(arguments.memory, register - 1);
        }
        return null;
    }

    /** Plain memory may stand for a struct that holds no pointers. */
    private @Nullable Argument object(Call call, int register, TypeRef wanted) {
        Value value = machine.get(register);
        if (value instanceof Pointer pointer && KfuncTypeCheck.isObjectLike(pointer)) {
            pointers.requireTrust(call, register, pointer.isTrusted() && !pointer.hasDoubtfulQualifiers());
            boolean strict = call.is(Trait.RELEASE) && pointer.reference() != 0;
            arguments.objects.checkForKfunc(call.contract.name(), register, pointer, wanted, strict);
            return null;
        }
        if (TypeMatching.isScalarStruct(wanted, machine.trace.log())) {
            return pointers.checkRegion(call, Argument.of(Argument.Kind.BUFFER), register, wanted);
        }
        for (Region region : HANDLES) {
            Value handle = Pointer.to(region);
            if (wanted.name().equals(Pointer.to(region).kernelStruct())) {
                throw ArgumentFault.NEITHER_OBJECT_NOR_HANDLE.refusal(register, value, wanted, handle);
            }
        }
        throw ArgumentFault.NOT_AN_OBJECT.refusal(register, value, wanted);
    }
}
