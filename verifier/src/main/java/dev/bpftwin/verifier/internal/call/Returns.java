package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_TYPE_TAGS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_RESULT_IS_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RETURN_RANGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SET_RETVAL_IS_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.THROWN_RESULTS_ARE_THE_PROGRAMS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TIMER_RESULT_MESSAGE_SHOWS_ZERO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VOID_GLOBAL_FUNCTIONS;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.ReturnRules;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Range;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.ReturnFault;

/**
 * What a function may return, and where its path goes on. Predicts {@code prepare_func_exit} and
 * {@code check_return_code}.
 */
final class Returns {
    private static final ReturnRules.Range ZERO = new ReturnRules.Range(0, 0, false);
    private static final ReturnRules.Range STOP_OR_GO_ON = new ReturnRules.Range(0, 1, false);
    private static final ReturnRules.Range ANY_INT = new ReturnRules.Range(Integer.MIN_VALUE, Integer.MAX_VALUE, false);

    private final Machine machine;

    Returns(Machine machine) {
        this.machine = machine;
    }

    /** The path that goes on waits, and the running one returns. */
    void mayReturnEarly(Scalar result, boolean movesPacket) {
        machine.trace.scratchRegister(0);
        machine.search.fork(machine.index() + 1, Errno.EFAULT);
        if (movesPacket) {
            machine.clearPacketPointers();
        }
        machine.set(0, result);
        toCaller();
    }

    void toCaller() {
        State state = machine.state();
        machine.usage.returning(state);
        Frame callee = state.top();
        Frame caller = state.frame(callee.depth - 1);
        Value result = callee.register(0);
        if (result.is(Region.STACK)) {
            throw ReturnFault.STACK_POINTER.refusal().about(0);
        }
        boolean callback = callee.isSynchronousCallback();
        if (callback) {
            checkCallbackResult(callee, result);
        } else {
            caller.setRegister(0, result);
            machine.usage.moved(callee, 0, caller, 0);
        }
        boolean handsOver = !machine.references.hasOwnReferences(callee);
        if (handsOver) {
            state.handHeldToCaller();
        }
        boolean repeats = callback && machine.has(CALLBACKS_REPEAT);
        machine.continueAt(callee.callSite + (repeats ? 0 : 1));
        if (machine.trace.steps) {
            machine.trace.write("returning from callee:\n" + machine.trace.frame(state, callee.depth) + "to caller at "
                    + machine.next() + ":\n" + machine.trace.frame(state, caller.depth));
        }
        state.pop(!handsOver);
        if (repeats) {
            machine.search.widen(state, machine.next(), false);
        }
    }

    private void checkCallbackResult(Frame callee, Value result) {
        if (!(result instanceof Scalar)) {
            throw ReturnFault.CALLBACK_RESULT_NOT_SCALAR.refusal().about(0);
        }
        if (machine.has(CALLBACK_RESULT_IS_PRECISE)) {
            machine.usage.read(callee, 0, true);
            machine.markPrecise(0);
        }
        checkWithin(0, STOP_OR_GO_ON, Phrase.CALLBACK_RETURN);
    }

    /** Checks what the outermost function hands back, in a register: r0 at an exit, r1 when it throws. */
    void checkResult(int register) {
        Program program = machine.program;
        Frame frame = machine.state().frame(0);
        boolean handlesException = machine.code.subprograms().get(frame.subprogram).exceptionCallback;
        boolean alike = (register != 0 || handlesException) && machine.has(THROWN_RESULTS_ARE_THE_PROGRAMS);
        boolean toKernel = frame.subprogram == 0 || handlesException || (alike && !frame.isAsynchronousCallback());
        boolean asHandler = handlesException && !alike;
        if (toKernel
                ? programReturnsNothing() || (!asHandler && handsOverObject(register))
                : isExempt(frame, register)) {
            return;
        }
        Value value = machine.read(register);
        if (machine.wouldLeak(value)) {
            throw ReturnFault.LEAKS_POINTER.refusal(register).about(register);
        }
        if (frame.isAsynchronousCallback()) {
            requireNumber(register, ReturnFault.ASYNC_RESULT_NOT_SCALAR);
            checkNumber(
                    register, frame.callback == CallbackKind.TASK_WORK ? ANY_INT : ZERO, Phrase.ASYNC_CALLBACK_RETURN);
        } else if (!toKernel) {
            requireNumber(register, ReturnFault.SUBPROGRAM_RESULT_NOT_SCALAR);
        } else {
            ReturnRules.range(program, asHandler).ifPresent(range -> {
                requireNumber(register, ReturnFault.RESULT_NOT_SCALAR);
                try {
                    checkNumber(register, range, Phrase.PROGRAM_EXIT);
                } catch (Refusal refusal) {
                    boolean voidHook = refusal.is(ReturnFault.OUT_OF_RANGE)
                            && (frame.subprogram == 0 || alike)
                            && ReturnRules.isVoidCgroupHook(program);
                    throw voidHook ? refusal.then(Remark.VOID_HOOK_RESULT) : refusal;
                }
            });
        }
    }

    private boolean programReturnsNothing() {
        return (machine.program.type() == ProgramType.EXT && machine.has(VOID_GLOBAL_FUNCTIONS))
                ? SubprogramArguments.returnsVoid(
                        machine, machine.code.subprograms().get(0))
                : ReturnRules.returnsNothing(machine.program);
    }

    /** A global function may return nothing, or an address in the arena. */
    private boolean isExempt(Frame frame, int register) {
        if (frame.isAsynchronousCallback() || register != 0) {
            return false;
        }
        return SubprogramArguments.returnsVoid(
                        machine, machine.code.subprograms().get(frame.subprogram))
                || (machine.read(0).is(Region.ARENA) && machine.has(ARENA_TYPE_TAGS));
    }

    /** Checks what {@code bpf_set_retval} is given. */
    void checkSharedResult() {
        boolean checked = machine.has(SET_RETVAL_IS_CHECKED);
        if (checked && !(machine.get(1) instanceof Scalar)) {
            throw ArgumentFault.NOT_SCALAR.refusal(1).about(1);
        }
        if (ReturnRules.isVoidCgroupHook(machine.program)) {
            throw ReturnFault.SET_IN_VOID_HOOK.refusal();
        }
        if (checked) {
            ReturnRules.sharedResult(machine.program).ifPresent(range -> checkNumber(1, range, Phrase.SET_RETVAL));
        }
    }

    /** A struct_ops program may return a referenced object of the type that its member returns. */
    private boolean handsOverObject(int register) {
        if (machine.get(register) instanceof Pointer pointer
                && pointer.in(Region.BTF_ID)
                && pointer.reference() != 0
                && ReturnRules.returnedObject(machine.program)
                        .filter(pointer.type()::equals)
                        .isPresent()) {
            Offsets.checkUnmoved(machine, register, pointer, false);
            return true;
        }
        return false;
    }

    private void requireNumber(int register, Fault otherwise) {
        Value value = machine.get(register);
        if (!(value instanceof Scalar)) {
            throw otherwise.refusal(register, value).about(register);
        }
    }

    private void checkNumber(int register, ReturnRules.Range range, Phrase when) {
        if (machine.has(RETURN_RANGES)) {
            machine.markPrecise(register);
        }
        checkWithin(register, range, when);
    }

    private void checkWithin(int register, ReturnRules.Range range, Phrase when) {
        Bounds bounds = machine.get(register).bounds();
        Range seen = bounds.at(range.as32Bits() ? Width.W32 : Width.W64);
        Tnum allowed = Tnum.range(range.min(), range.max());
        boolean misquoted = when == Phrase.ASYNC_CALLBACK_RETURN && !machine.has(TIMER_RESULT_MESSAGE_SHOWS_ZERO);
        if (machine.has(RETURN_RANGES)
                ? range.min() > seen.smin() || seen.smax() > range.max()
                : !allowed.contains(bounds.tnum())) {
            throw ReturnFault.OUT_OF_RANGE
                    .refusal(when, register, bounds, misquoted ? Tnum.range(0, 1) : allowed, range.min(), range.max())
                    .about(register);
        }
    }
}
