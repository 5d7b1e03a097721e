package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_FUNCTIONS_TAKE_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_TAKE_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_TAKE_SIZED_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PARAMETER_OFFSETS_ARE_CHECKED;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.access.ContextTypes;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.HelperMemory;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.FieldFault;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.Objects;

/**
 * Before kfuncs had kinds of argument, they and subprograms were held against their prototypes by one set of rules.
 * Predicts {@code btf_check_func_arg_match}.
 */
final class EarlyArguments {
    private final Machine machine;
    private final HelperMemory memory;
    private final ObjectArguments objects;
    private final Dynptrs dynptrs;

    EarlyArguments(Machine machine, HelperMemory memory, ObjectArguments objects, Dynptrs dynptrs) {
        this.machine = machine;
        this.memory = memory;
        this.objects = objects;
        this.dynptrs = dynptrs;
    }

    static void requireFewParameters(String name, BtfType.Prototype prototype) {
        if (prototype.parameters().size() > Instructions.LAST_ARGUMENT) {
            throw ArgumentFault.TOO_MANY_PARAMETERS.refusal(
                    name, prototype.parameters().size(), Instructions.LAST_ARGUMENT);
        }
    }

    /** Only a global function may be passed memory, since only there its type is all that the callee knows. */
    void checkSubprogram(Subprogram subprogram, LoadedBtf btf, boolean memoryAllowed) {
        BtfType.Prototype prototype =
                (BtfType.Prototype) btf.btf().type(((BtfType.Func) btf.btf().type(subprogram.typeId)).prototype());
        requireFewParameters(subprogram.name, prototype);
        int register = 0;
        for (BtfType.Parameter parameter : prototype.parameters()) {
            register++;
            TypeRef target = Types.target(btf.ref(parameter.type()));
            if (target == null) {
                KfuncTypeCheck.requireNumber(machine, register, btf.ref(parameter.type()));
                continue;
            }
            if (!machine.has(GLOBAL_FUNCTIONS_TAKE_MEMORY)) {
                requireContext(register, btf.ref(parameter.type()), target);
                continue;
            }
            checkOffset(register, false);
            if (checkIfContext(register, target)) {
                continue;
            }
            if (!memoryAllowed) {
                throw machine.has(KFUNCS_TAKE_MEMORY)
                        ? ArgumentFault.MEMORY_TO_STATIC_FUNCTION.refusal(register, subprogram.name, subprogram.typeId)
                        : Refusal.silent(RejectionKind.ARGUMENT, Errno.EINVAL);
            }
            checkBuffer(register, target);
        }
    }

    /** Such kernels go by the program's own type, so an extension's functions have no context. */
    private void requireContext(int register, TypeRef declared, TypeRef target) {
        Value value = machine.get(register);
        if (value instanceof Scalar) {
            throw ArgumentFault.NOT_POINTER.refusal(register).about(register);
        }
        if (!ContextTypes.isContext(machine.profile, machine.program.type(), target)) {
            ContextTypes.remarkUnlessStruct(machine.profile, machine.trace.log(), register - 1, target);
            throw ArgumentFault.UNRECOGNIZED_TYPE.refusal(register, declared).about(register);
        }
        if (!value.is(Region.CONTEXT)) {
            throw ArgumentFault.POINTER_IS_NOT_CONTEXT.refusal(register).about(register);
        }
        requireUnmoved(register);
    }

    private void checkOffset(int register, boolean released) {
        if (machine.has(PARAMETER_OFFSETS_ARE_CHECKED)) {
            objects.checkOffset(register, Argument.Kind.UNUSED, released);
        }
    }

    private void requireUnmoved(int register) {
        try {
            Offsets.checkUnmoved(machine, register, machine.get(register), false);
        } catch (Refusal refusal) {
            throw refusal.withErrno(Errno.EINVAL);
        }
    }

    void checkKfunc(Call call, Kfunc function) {
        for (int register = 1; register <= call.contract.arguments().size(); register++) {
            TypeRef target = Types.target(call.parameterType(register));
            if (target != null && !machine.has(KFUNCS_TAKE_MEMORY)) {
                checkObject(function.name(), register, target);
            } else if (target != null) {
                checkPointer(call, function.name(), register, target);
            } else if (register != call.sizeRegister) {
                KfuncTypeCheck.requireNumber(machine, register, call.parameterType(register));
                if (call.argument(register).kind() == Argument.Kind.RESULT_SIZE) {
                    Arguments.resultSize(
                            machine, call, register, call.argument(register).has(Use.READ_ONLY));
                }
            }
        }
    }

    /** The first kfuncs took objects and sockets alone. */
    private void checkObject(String name, int register, TypeRef target) {
        ObjectArguments.requireStruct(name, register, target);
        Value value = machine.get(register);
        if (!isSocket(value) && !value.is(Region.BTF_ID)) {
            throw ArgumentFault.NO_OBJECT_FOR_KFUNC.refusal(name, register, Types.bare(target));
        }
        objects.checkForKfunc(name, register, (Pointer) value, target, false);
    }

    private static boolean isSocket(Value value) {
        return value instanceof Pointer pointer && pointer.kernelStruct() != null && !pointer.in(Region.MAP);
    }

    private void checkPointer(Call call, String name, int register, TypeRef target) {
        Value value = machine.get(register);
        boolean object = isSocket(value) || value.is(Region.BTF_ID);
        boolean trusted = call.is(Trait.TRUSTED_ARGUMENTS);
        if (trusted && object && value.reference() == 0) {
            throw ArgumentFault.NOT_REFERENCED.refusal(register).about(register);
        }
        boolean released = call.is(Trait.RELEASE) && value.reference() != 0;
        checkOffset(register, released || (trusted && object));
        if (value.reference() != 0) {
            if (call.reference != 0) {
                throw VerifierBug.TWO_REFERENCES.refusal(register, value.reference(), call.reference);
            }
            call.reference = value.reference();
            call.releasedRegister = released ? register : 0;
        }
        if (register == 1 && call.is(Trait.KPTR_GET)) {
            checkKptr(name, target);
        } else if (checkIfContext(register, target)) {
            return;
        } else if (object && value.qualifiers().isEmpty()) {
            ObjectArguments.requireStruct(name, register, target);
            objects.checkForKfunc(name, register, (Pointer) value, target, trusted || released);
        } else if (Types.isStruct(target, "bpf_dynptr_kern")) {
            checkDynptr(register, target);
        } else {
            checkMemory(call, register, target);
        }
    }

    private boolean checkIfContext(int register, TypeRef target) {
        boolean context = ContextTypes.isContext(machine.profile, machine.program.effectiveType(), target);
        if (context && !machine.get(register).is(Region.CONTEXT)) {
            throw ArgumentFault.POINTER_IS_NOT_CONTEXT.refusal(register).about(register);
        }
        if (context) {
            requireUnmoved(register);
        }
        return context;
    }

    private void checkKptr(String name, TypeRef target) {
        if (!(machine.get(1) instanceof Pointer pointer) || !pointer.is(Region.MAP_VALUE)) {
            throw FieldFault.KPTR_GET_NOT_IN_MAP.refusal();
        }
        if (!pointer.bounds().isConstant()) {
            throw FieldFault.KPTR_GET_AT_VARIABLE_OFFSET.refusal();
        }
        SpecialField field = pointer.map().specialFields().at(pointer.constantOffset());
        if (field == null || field.kind() != FieldKind.REFERENCED_KPTR) {
            throw FieldFault.KPTR_GET_WITHOUT_KPTR.refusal(pointer.constantOffset());
        }
        TypeRef struct = Types.bare(Objects.requireNonNull(Types.target(target)));
        if (!TypeMatching.matches(
                machine.profile, struct, 0, field.requireTarget(), true, false, machine.trace.log())) {
            throw FieldFault.KPTR_GET_OF_OTHER_TYPE.refusal(name, struct);
        }
    }

    private void checkDynptr(int register, TypeRef target) {
        boolean onStack = machine.get(register).is(Region.STACK);
        Content.DynptrHalf dynptr = onStack ? dynptrs.onStack(register) : null;
        if (dynptr == null || dynptr.kind() != DynptrKind.LOCAL) {
            Fault fault = !onStack
                    ? StackObjectFault.KFUNC_DYNPTR_NOT_ON_STACK
                    : dynptr == null
                            ? StackObjectFault.KFUNC_DYNPTR_UNINITIALIZED
                            : StackObjectFault.KFUNC_DYNPTR_UNSUPPORTED;
            throw fault.refusal(register, target).about(register);
        }
    }

    private void checkMemory(Call call, int register, TypeRef target) {
        boolean sized =
                machine.has(KFUNCS_TAKE_SIZED_MEMORY) && KfuncTypeCheck.isFollowedBySize(machine, call, register);
        ObjectArguments.requirePlainData(register, target, sized, machine.trace.log());
        if (!sized) {
            checkBuffer(register, target);
            return;
        }
        call.sizeRegister = register + 1;
        try {
            Arguments.checkSizedBuffer(memory, register);
        } catch (Refusal refusal) {
            throw refusal.withErrno(Errno.EINVAL);
        }
    }

    private void checkBuffer(int register, TypeRef target) {
        try {
            memory.checkBuffer(register, Types.sizeOfArgument(target, register));
        } catch (Refusal refusal) {
            throw refusal.withErrno(Errno.EINVAL).about(register);
        }
    }
}
