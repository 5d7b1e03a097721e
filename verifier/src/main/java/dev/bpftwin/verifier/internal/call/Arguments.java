package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ALLOCATION_SIZES_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ALLOCATION_SIZES_ARE_UNIFORM;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_DECLARE_WRITES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RESULT_SIZE_FITS_32_BITS;

import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.HelperMemory;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.Remark;

/**
 * What each kind of argument means, once its gate has admitted the value: the one checker for helpers and kfuncs.
 * Predicts the second halves of {@code check_func_arg} and {@code check_kfunc_args}.
 */
final class Arguments {
    final HelperMemory memory;
    final Dynptrs dynptrs;
    final Iterators iterators;
    final Locks locks;
    final GraphObjects graphs;
    final HelperTypeCheck helperTypes;
    final ObjectArguments objects;
    final EarlyArguments early;

    private final Machine machine;
    private final MapArguments maps;

    Arguments(Machine machine, Memory access) {
        this.machine = machine;
        memory = new HelperMemory(machine, access);
        StackObjects stack = new StackObjects(machine, access);
        dynptrs = new Dynptrs(machine, stack);
        iterators = new Iterators(machine, stack);
        locks = new Locks(machine, stack);
        graphs = new GraphObjects(machine);
        maps = new MapArguments(machine, access);
        objects = new ObjectArguments(machine, access);
        helperTypes = new HelperTypeCheck(machine, objects, dynptrs);
        early = new EarlyArguments(machine, memory, objects, dynptrs);
    }

    void check(Call call, TypeCheck typeCheck) {
        for (int register = 1; register <= call.contract.arguments().size(); register++) {
            try {
                Argument argument = typeCheck.admit(call, register);
                if (argument != null) {
                    apply(call, argument, register);
                }
            } catch (Refusal refusal) {
                throw refusal.about(register);
            }
        }
    }

    private void apply(Call call, Argument argument, int register) {
        Value value = machine.get(register);
        switch (argument.kind()) {
            case MAP -> maps.map(call, register);
            case MAP_KEY -> {
                memory.check(register, call.requireMap().keySize(), false, false, null);
                call.constantKey = maps.constantKey(call.requireMap(), value);
            }
            case MAP_VALUE -> {
                if (!value.isNull()) {
                    call.rawMode.wanted = argument.has(Use.UNINITIALIZED);
                    memory.check(register, call.requireMap().valueSize(), isWritten(argument), false, call.rawMode);
                }
            }
            case MEMORY, INTEGER -> fixedMemory(call, argument, register);
            case SIZE, SIZE_OR_ZERO -> {
                call.greatestSize = value.bounds().umax();
                memory.checkSized(
                        register,
                        isWritten(call.argument(register - 1)),
                        argument.kind() == Argument.Kind.SIZE_OR_ZERO,
                        call.rawMode);
            }
            case BUFFER -> memory.checkBuffer(register, argument.size());
            case SIZED_BUFFER -> sizedBuffer(call, argument, register);
            case ALLOCATION_SIZE -> allocationSize(call, register);
            case CONSTANT -> call.constant = preciseConstant(register, ArgumentFault.NOT_CONSTANT);
            case RESULT_SIZE -> resultSize(machine, call, register, argument.has(Use.READ_ONLY));
            case CONSTANT_STRING -> maps.constantString(register, (Pointer) value);
            case CALLBACK -> call.callback = ((Target.Code) ((Pointer) value).target()).subprogram();
            case PERCPU_BTF_ID -> call.type = ((Pointer) value).type();
            case TIMER -> maps.asynchronousField(call, register, FieldKind.TIMER);
            case WORKQUEUE -> maps.asynchronousField(call, register, FieldKind.WORKQUEUE);
            case TASK_WORK -> maps.asynchronousField(call, register, FieldKind.TASK_WORK);
            case KPTR -> maps.kptr(call, register);
            case SPIN_LOCK, RESILIENT_LOCK -> locks.lockOrUnlock(call, register);
            case IRQ_FLAG -> locks.saveOrRestoreIrq(call, register);
            case DYNPTR -> dynptrs.pass(call, register, argument);
            case ITERATOR -> iterators.pass(call, register);
            case LIST_HEAD -> graphs.root(call, register, FieldKind.LIST_HEAD);
            case RB_ROOT -> graphs.root(call, register, FieldKind.RB_ROOT);
            case LIST_NODE -> graphs.node(call, register, FieldKind.LIST_NODE);
            case RB_NODE -> graphs.node(call, register, FieldKind.RB_NODE);
            case ALLOCATION -> graphs.allocation(call, register);
            case REFCOUNTED -> graphs.refcounted(call, register);
            case UNUSED,
                    ARENA,
                    ANYTHING,
                    SCALAR,
                    CONTEXT,
                    SOCK_COMMON,
                    BTF_ID_SOCK_COMMON,
                    SOCKET,
                    BTF_ID,
                    RINGBUF_MEMORY,
                    STACK,
                    POINTER -> {}
        }
    }

    /** Older kernels know of a write only where the call fills what it is given. */
    private boolean isWritten(Argument argument) {
        return argument.has(machine.has(CALLS_DECLARE_WRITES) ? Use.WRITTEN : Use.UNINITIALIZED);
    }

    /** Memory whose size is not fixed is checked with the size, which follows. */
    private void fixedMemory(Call call, Argument argument, int register) {
        call.rawMode.wanted = argument.has(Use.UNINITIALIZED);
        if (argument.size() != 0) {
            memory.check(register, argument.size(), isWritten(argument), false, call.rawMode);
            if (argument.has(Use.ALIGNED) || argument.kind() == Argument.Kind.INTEGER) {
                Offsets.checkAlignment(machine, machine.get(register), 0, argument.size(), true);
            }
        }
    }

    private void sizedBuffer(Call call, Argument argument, int register) {
        call.sizeRegister = register + 1;
        if (!machine.get(register).isNull() || !(argument.has(Use.OPTIONAL) || argument.has(Use.NULLABLE))) {
            checkSizedBuffer(memory, register);
        }
        if (call.argument(register + 1).has(Use.SIZES_RESULT)) {
            call.constant = constant(machine, register + 1, ArgumentFault.NOT_CONSTANT);
        }
    }

    static void checkSizedBuffer(HelperMemory memory, int register) {
        try {
            memory.checkSizedBuffer(register);
        } catch (Refusal refusal) {
            throw refusal.then(Remark.BAD_MEMORY_AND_SIZE, register, register + 1);
        }
    }

    private void allocationSize(Call call, int register) {
        if (machine.has(ALLOCATION_SIZES_ARE_UNIFORM)) {
            resultSize(machine, call, register, false);
        } else if (machine.has(ALLOCATION_SIZES_ARE_PRECISE)) {
            call.resultSize = preciseConstant(register, ArgumentFault.ALLOCATION_SIZE_NOT_CONSTANT);
        } else {
            call.resultSize = constant(machine, register, ArgumentFault.ALLOCATION_SIZE_NOT_CONSTANT);
        }
    }

    long preciseConstant(int register, Fault otherwise) {
        long value = constant(machine, register, otherwise);
        machine.markPrecise(register);
        return value;
    }

    private static long constant(Machine machine, int register, Fault otherwise) {
        Bounds bounds = machine.get(register).bounds();
        if (!bounds.isConstant()) {
            throw otherwise.refusal(register).about(register);
        }
        return bounds.constant();
    }

    static void resultSize(Machine machine, Call call, int register, boolean readOnly) {
        if (call.resultSize != 0) {
            throw ArgumentFault.TWO_RESULT_SIZES.refusal();
        }
        call.resultReadOnly |= readOnly;
        call.sizesResult = true;
        call.resultSize = constant(machine, register, ArgumentFault.RESULT_SIZE_NOT_CONSTANT);
        if (call.resultSize >>> Integer.SIZE != 0 && machine.has(RESULT_SIZE_FITS_32_BITS)) {
            throw ArgumentFault.RESULT_SIZE_TOO_LARGE.refusal(register);
        }
        machine.markPrecise(register);
    }
}
