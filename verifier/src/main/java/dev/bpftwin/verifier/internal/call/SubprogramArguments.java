package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTR_PARAMETERS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_DYNPTR_MAY_BE_PACKET;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_FUNCTION_NOTES_NEED_LEVEL;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAZY_GLOBAL_FUNCTIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAIN_TAKES_NO_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NONNULL_PARAMETERS_REFUSE_ZERO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKETS_TO_PACKET_CHANGERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_PARAMETERS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ONLY_NULLABLE_MEMORY_HAS_ID;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ARGUMENTS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PACKET_BACKED;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.access.Parameter;
import dev.bpftwin.verifier.internal.access.SubprogramSignatures;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.SignatureFault;
import dev.bpftwin.verifier.internal.wording.StackFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds calls of subprograms against their types, and gives a global function any arguments that its type allows.
 * Predicts {@code btf_check_subprog_call} and the arguments that {@code do_check_common} sets up.
 */
final class SubprogramArguments {
    private final Machine machine;
    private final Arguments arguments;
    private final boolean lazy;
    private final Map<Subprogram, List<Parameter>> parameters = new HashMap<>();

    SubprogramArguments(Machine machine, Arguments arguments) {
        this.machine = machine;
        this.arguments = arguments;
        lazy = machine.has(LAZY_GLOBAL_FUNCTIONS);
    }

    private LoadedBtf btf() {
        return Objects.requireNonNull(machine.program.btf());
    }

    /** Tells whether a function that is checked on its own is declared void, which only newer kernels allow. */
    static boolean returnsVoid(Machine machine, Subprogram subprogram) {
        return returns(machine, subprogram, BtfKind.VOID);
    }

    private static boolean returns(Machine machine, Subprogram subprogram, BtfKind kind) {
        Btf btf = Objects.requireNonNull(machine.program.btf()).btf();
        return btf.type(subprogram.typeId) instanceof BtfType.Func function
                && btf.type(function.prototype()) instanceof BtfType.Prototype prototype
                && btf.underlying(prototype.returnType()).kind() == kind;
    }

    private List<Parameter> parametersOf(Subprogram subprogram) {
        return parameters.computeIfAbsent(
                subprogram,
                key -> SubprogramSignatures.of(
                        machine.program, btf().btf(), subprogram.typeId, subprogram.global, machine.trace.log()));
    }

    /**
     * Returns how the running registers differ from a function's type, or null if they fit. The compiler may have changed
     * a static function's arguments, so there a difference only means that its type is not trusted again.
     */
    @Nullable
    Refusal mismatch(Subprogram subprogram) {
        return attempt(subprogram, () -> {
            if (!lazy) {
                arguments.early.checkSubprogram(subprogram, btf(), subprogram.global);
                return;
            }
            List<Parameter> declared = parametersOnceStored(subprogram);
            for (int i = 0; i < declared.size(); i++) {
                int place = placeOf(i);
                try {
                    check(subprogram, declared.get(i), place);
                } catch (Refusal refusal) {
                    throw refusal.about(place);
                }
            }
        });
    }

    /** The register of an argument, counted from 0, or its place among the stack arguments. */
    private static int placeOf(int argument) {
        return argument < Instructions.LAST_ARGUMENT
                ? argument + 1
                : StackArguments.FIRST + argument - Instructions.LAST_ARGUMENT;
    }

    /** The arguments on the stack must all be there, even if the rest of the callee's type cannot be used. */
    private List<Parameter> parametersOnceStored(Subprogram callee) {
        int count = SubprogramSignatures.count(btf().btf(), callee.typeId);
        if (count <= Instructions.LAST_ARGUMENT || !machine.has(STACK_ARGUMENTS)) {
            return parametersOf(callee);
        }
        callee.incomingArguments = count - Instructions.LAST_ARGUMENT;
        int stored = 0;
        while (!(machine.get(StackArguments.FIRST + stored) instanceof NotInit)) {
            stored++;
        }
        if (stored >= callee.incomingArguments) {
            return parametersOf(callee);
        }
        try {
            parametersOf(callee);
        } catch (Refusal unusable) {
            throw unusable.then(StackFault.ARGUMENT_NOT_STORED, count, stored + 1)
                    .withErrno(Errno.EFAULT);
        }
        throw StackFault.ARGUMENT_NOT_STORED.refusal(count, stored + 1);
    }

    private @Nullable Refusal attempt(Subprogram subprogram, Runnable check) {
        if (subprogram.typeId == 0 || subprogram.unreliable) {
            return Refusal.silent(TYPE_INFO, Errno.EINVAL);
        }
        try {
            check.run();
            return null;
        } catch (Refusal refusal) {
            subprogram.unreliable = true;
            if (refusal.errno() == Errno.EFAULT) {
                throw refusal;
            }
            return refusal;
        }
    }

    /** Logs a difference that does not matter. */
    void note(@Nullable Refusal mismatch) {
        if (mismatch != null) {
            machine.trace.report(mismatch);
        }
    }

    private static boolean isJustTheContext(List<Parameter> parameters) {
        return parameters.size() == 1 && parameters.get(0) instanceof Parameter.Context;
    }

    /** The main function gets the context whatever its type says. Only a program that would replace it cares. */
    void checkMain(Subprogram main) {
        note(attempt(main, () -> {
            if (!lazy) {
                arguments.early.checkSubprogram(main, btf(), main.global && !machine.has(MAIN_TAKES_NO_MEMORY));
            } else if (!isJustTheContext(parametersOfMain(main))) {
                throw Refusal.silent(TYPE_INFO, Errno.EINVAL);
            }
        }));
    }

    /** No fault in the main function's type ends the load, whatever its errno. */
    private List<Parameter> parametersOfMain(Subprogram main) {
        try {
            return parametersOf(main);
        } catch (Refusal refusal) {
            throw refusal.withErrno(Errno.EINVAL);
        }
    }

    private void check(Subprogram callee, Parameter parameter, int register) {
        Value value = machine.get(register);
        if (parameter instanceof Parameter.Scalar) {
            require(value instanceof Scalar, ArgumentFault.NOT_SCALAR, register);
        } else if (parameter instanceof Parameter.Arena) {
            require(value instanceof Scalar || value.is(Region.ARENA), ArgumentFault.NOT_ARENA, register);
        } else if (parameter instanceof Parameter.KernelObject object) {
            checkObject(object, register);
        } else if (parameter instanceof Parameter.Memory memory) {
            checkMemory(callee, memory, register);
        } else {
            if (parameter instanceof Parameter.Context || machine.has(DYNPTR_PARAMETERS_ARE_CHECKED)) {
                arguments.objects.checkOffset(
                        register,
                        parameter instanceof Parameter.Context ? Argument.Kind.CONTEXT : Argument.Kind.UNUSED,
                        false);
            }
            if (parameter instanceof Parameter.Dynptr) {
                arguments.dynptrs.use(register, Argument.of(Argument.Kind.DYNPTR, Use.READ_ONLY));
            } else {
                require(value.is(Region.CONTEXT), ArgumentFault.SUBPROGRAM_NEEDS_CONTEXT, register);
            }
        }
    }

    private void checkMemory(Subprogram callee, Parameter.Memory memory, int register) {
        if (memory.qualifiers().has(UNTRUSTED)) {
            return;
        }
        arguments.objects.checkOffset(register, Argument.Kind.UNUSED, false);
        try {
            arguments.memory.checkBuffer(register, memory.size());
        } catch (Refusal refusal) {
            throw refusal.withErrno(Errno.EINVAL);
        }
        Value value = machine.get(register);
        if ((value.isPacketOrEnd() || value.has(PACKET_BACKED))
                && callee.changesPacket
                && machine.has(NO_PACKETS_TO_PACKET_CHANGERS)) {
            throw ArgumentFault.PACKET_TO_PACKET_CHANGER.refusal(register, callee.index);
        }
        require(
                memory.qualifiers().has(NULLABLE)
                        || !(value.has(NULLABLE) || (value.isNull() && machine.has(NONNULL_PARAMETERS_REFUSE_ZERO))),
                ArgumentFault.NULL_TO_SUBPROGRAM,
                register);
    }

    private void checkObject(Parameter.KernelObject object, int register) {
        Argument argument =
                Argument.of(Argument.Kind.BTF_ID).plusIf(object.qualifiers().has(NULLABLE), Use.NULLABLE);
        if (object.qualifiers().has(UNTRUSTED)) {
            return;
        }
        if (machine.get(register).isNull() && argument.has(Use.NULLABLE)) {
            if (machine.has(NULL_PARAMETERS_ARE_PRECISE)) {
                machine.markPrecise(register);
            }
            return;
        }
        arguments.helperTypes.checkCompatible(argument, register, Qualifiers.NONE);
        arguments.objects.checkIs(register, (Pointer) machine.get(register), object.type(), false);
        arguments.objects.checkOffset(register, Argument.Kind.BTF_ID, false);
    }

    private static void require(boolean holds, Fault otherwise, int register) {
        if (!holds) {
            throw otherwise.refusal(register);
        }
    }

    /** Fills the running frame's argument registers with the most general values of a function's type. */
    void assumeArguments(Subprogram subprogram) {
        if (subprogram.typeId == 0 || (!lazy && !subprogram.global)) {
            throw VerifierBug.UNTYPED_FUNCTION.refusal();
        }
        if (machine.trace.steps || (lazy && !machine.has(GLOBAL_FUNCTION_NOTES_NEED_LEVEL))) {
            machine.trace.say(Remark.VALIDATING, subprogram.name, subprogram.index);
        }
        if (subprogram.unreliable && !lazy) {
            throw VerifierBug.UNRELIABLE_FUNCTION.refusal(subprogram.name);
        }
        List<Parameter> declared = parametersOf(subprogram);
        if (subprogram.index == 0 && returns(machine, subprogram, BtfKind.PTR)) {
            // Not even into the arena, where a global function's result may point.
            throw SignatureFault.RESULT_NOT_SCALAR.refusal(subprogram.name).withErrno(Errno.EOPNOTSUPP);
        }
        if (subprogram.exceptionCallback && returnsVoid(machine, subprogram)) {
            throw SignatureFault.VOID_EXCEPTION_CALLBACK.refusal();
        }
        if (subprogram.exceptionCallback && !declared.equals(List.of(new Parameter.Scalar()))) {
            throw SignatureFault.EXCEPTION_CALLBACK_PARAMETERS.refusal();
        }
        if (!lazy) {
            // Older kernels number each memory argument twice.
            declared.stream().filter(Parameter.Memory.class::isInstance).forEach(parameter -> machine.newId());
        }
        if (declared.size() > Instructions.LAST_ARGUMENT) {
            throw SignatureFault.EXTENSION_WITH_STACK_ARGUMENTS.refusal(Instructions.LAST_ARGUMENT);
        }
        for (int i = 0; i < declared.size(); i++) {
            machine.set(i + 1, anyValueOf(declared.get(i)));
        }
    }

    private Value anyValueOf(Parameter parameter) {
        if (parameter instanceof Parameter.Context) {
            return Pointer.to(Region.CONTEXT);
        }
        if (parameter instanceof Parameter.Dynptr) {
            DynptrKind kind = machine.has(GLOBAL_DYNPTR_MAY_BE_PACKET) ? DynptrKind.SKB : DynptrKind.LOCAL;
            return Pointer.to(Region.DYNPTR, new Target.InDynptr(kind)).withId(machine.newId());
        }
        if (parameter instanceof Parameter.Memory memory) {
            Pointer pointer = Pointer.toMemory(memory.size()).plus(memory.qualifiers());
            return pointer.has(NULLABLE) || !machine.has(ONLY_NULLABLE_MEMORY_HAS_ID)
                    ? pointer.withId(machine.newId())
                    : pointer;
        }
        if (parameter instanceof Parameter.KernelObject object) {
            return Pointer.toObject(object.type()).plus(object.qualifiers()).withId(machine.newId());
        }
        return machine.unknown();
    }
}
