package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.RETURN_VALUE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RETURN_RANGES;

import dev.bpftwin.kernel.Errno;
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
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** What a function may return, and where its path goes on. */
final class Returns {
    private static final ReturnRules.Range ZERO = new ReturnRules.Range(0, 0, false);
    private static final ReturnRules.Range STOP_OR_GO_ON = new ReturnRules.Range(0, 1, false);
    private static final ReturnRules.Range ANY_INT = new ReturnRules.Range(Integer.MIN_VALUE, Integer.MAX_VALUE, false);

    private final Machine machine;
    private final boolean ranges;

    Returns(Machine machine) {
        this.machine = machine;
        ranges = machine.has(RETURN_RANGES);
    }

    /** The path that goes on waits, and the running one returns. */
    void mayReturnEarly(Scalar result, boolean movesPacket) {
        machine.trace.scratchRegister(0);
        machine.search.fork(machine.index + 1, Errno.EFAULT);
        if (movesPacket) {
            machine.clearPacketPointers();
        }
        machine.set(0, result);
        toCaller();
    }

    void toCaller() {
        State state = machine.state;
        machine.usage.returning(state);
        Frame callee = state.top();
        Frame caller = state.frame(callee.depth - 1);
        Value result = callee.registers[0];
        if (result.is(Region.STACK)) {
            throw Refusal.invalid(RETURN_VALUE, "cannot return stack pointer to the caller\n")
                    .about(0);
        }
        boolean callback = callee.isSynchronousCallback();
        if (callback) {
            checkCallbackResult(callee, result);
        } else {
            caller.registers[0] = result;
            machine.usage.moved(callee, 0, caller, 0);
            caller.heldAtCall = state.held;
        }
        boolean repeats = callback && machine.has(CALLBACKS_REPEAT);
        machine.next = callee.callSite + (repeats ? 0 : 1);
        if (machine.trace.steps) {
            machine.trace.write("returning from callee:\n" + machine.trace.frame(state, callee.depth) + "to caller at "
                    + machine.next + ":\n" + machine.trace.frame(state, caller.depth));
        }
        state.pop();
        if (!machine.has(REFERENCES_OF_STATE)) {
            state.held = caller.heldAtCall;
        }
        if (repeats) {
            machine.search.widen(state, machine.next, false);
        }
    }

    private void checkCallbackResult(Frame callee, Value result) {
        if (!(result instanceof Scalar)) {
            throw Refusal.denied(RETURN_VALUE, "R0 not a scalar value\n").about(0);
        }
        machine.usage.read(callee, 0, true);
        machine.markPrecise(0);
        checkWithin(0, STOP_OR_GO_ON, "callback return", "");
    }

    /** Checks what the outermost function hands back, in a register: r0 at an exit, r1 when it throws. */
    void checkResult(int register) {
        Program program = machine.program;
        Frame frame = machine.state.frame(0);
        boolean handlesException = machine.code.subprograms().get(frame.subprogram).exceptionCallback;
        boolean toKernel = frame.subprogram == 0 || handlesException;
        if (toKernel && (ReturnRules.returnsNothing(program) || (!handlesException && handsOverObject(register)))) {
            return;
        }
        Value value = machine.read(register);
        if (machine.wouldLeak(value)) {
            throw Refusal.denied(POINTER_LEAK, "R%d leaks addr as return value\n", register)
                    .about(register);
        }
        if (frame.isAsynchronousCallback()) {
            requireNumber(register, ranges ? "At async callback return" : "In async callback", "known");
            checkNumber(
                    register,
                    frame.callback == CallbackKind.TASK_WORK ? ANY_INT : ZERO,
                    ranges ? "async callback return" : "async callback",
                    "");
        } else if (!toKernel) {
            requireNumber(register, "At subprogram exit", "scalar");
        } else {
            ReturnRules.range(program, handlesException).ifPresent(range -> {
                requireNumber(register, "At program exit", "known");
                boolean note = frame.subprogram == 0 && ReturnRules.isVoidCgroupHook(program);
                checkNumber(
                        register,
                        range,
                        "program exit",
                        note ? "Note, BPF_LSM_CGROUP that attach to void LSM hooks can't modify return value!\n" : "");
            });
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

    private void requireNumber(int register, String when, String sort) {
        Value value = machine.get(register);
        if (!(value instanceof Scalar)) {
            throw Refusal.invalid(
                            RETURN_VALUE,
                            "%s the register R%d is not a %s value (%s)\n",
                            when,
                            register,
                            sort,
                            machine.notation.type(value))
                    .about(register);
        }
    }

    private void checkNumber(int register, ReturnRules.Range range, String when, String note) {
        if (ranges) {
            machine.markPrecise(register);
        }
        checkWithin(register, range, when, note);
    }

    private void checkWithin(int register, ReturnRules.Range range, String when, String note) {
        Bounds bounds = machine.get(register).bounds();
        Range seen = bounds.at(range.as32Bits() ? Width.W32 : Width.W64);
        Tnum allowed = Tnum.range(range.min(), range.max());
        if (ranges ? range.min() <= seen.smin() && seen.smax() <= range.max() : allowed.contains(bounds.tnum())) {
            return;
        }
        String has;
        if (ranges) {
            has = (bounds.smin() == Long.MIN_VALUE ? "" : " smin=" + bounds.smin())
                    + (bounds.smax() == Long.MAX_VALUE ? "" : " smax=" + bounds.smax());
        } else {
            has = bounds.tnum().mask() == -1 ? "" : " value " + machine.notation.bits(bounds.tnum());
        }
        throw Refusal.invalid(
                        RETURN_VALUE,
                        "At %s the register R%d has%s should have been in %s\n%s",
                        when,
                        register,
                        has.isEmpty() ? " unknown scalar value" : has,
                        ranges ? "[" + range.min() + ", " + range.max() + "]" : machine.notation.bits(allowed),
                        note)
                .about(register);
    }
}
