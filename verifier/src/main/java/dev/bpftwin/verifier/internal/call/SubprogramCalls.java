package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLEE_EFFECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLEE_SLEEPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_FUNCTIONS_BY_CONTEXT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_FUNCTION_NOTES_NEED_LEVEL;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAZY_GLOBAL_FUNCTIONS;

import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import org.jspecify.annotations.Nullable;

/**
 * Calls within the program. A static function is walked at each call; a global one is checked once, on its own.
 * Predicts {@code check_func_call} and {@code setup_func_entry}.
 */
final class SubprogramCalls {
    private final Machine machine;
    private final SubprogramArguments signatures;

    SubprogramCalls(Machine machine, SubprogramArguments signatures) {
        this.machine = machine;
        this.signatures = signatures;
    }

    void call(Subprogram callee) {
        if (!machine.has(CALLBACKS_REPEAT)) {
            requireRoom(machine.state());
        }
        Refusal mismatch = signatures.mismatch(callee);
        if (callee.global) {
            callGlobal(callee, mismatch);
            return;
        }
        signatures.note(mismatch);
        Frame frame = newFrame(machine.state(), callee, null);
        Subprogram caller = machine.code.subprograms().get(machine.frame().subprogram);
        caller.passedArguments = Math.max(caller.passedArguments, callee.incomingArguments);
        for (int register = 1; register <= Instructions.LAST_ARGUMENT; register++) {
            pass(machine.frame(), register, frame, register);
        }
        enter(frame);
    }

    private void requireRoom(State state) {
        if (Limits.areTooManyFrames(state.depth() + 2, machine.profile)) {
            throw FlowFault.CALL_TOO_DEEP.refusal(state.depth() + 2);
        }
    }

    /** Returns a frame for the running instruction to call, with no arguments yet. */
    Frame newFrame(State state, Subprogram callee, @Nullable CallbackKind callback) {
        requireRoom(state);
        machine.trace.scratchAll();
        return new Frame(state.depth() + 1, callee.index, machine.index(), callback);
    }

    void pass(Frame caller, int from, Frame callee, int to) {
        callee.setRegister(to, caller.register(from));
        machine.usage.moved(caller, from, callee, to);
    }

    /** Makes the running path go on in a new frame. */
    void enter(Frame callee) {
        State state = machine.state();
        machine.clobberCallerSaved(state.top());
        state.push(callee);
        machine.continueAt(machine.code.subprograms().get(callee.subprogram).start);
        machine.usage.calling();
        if (machine.trace.steps) {
            machine.trace.write("caller:\n" + machine.trace.frame(state, callee.depth - 1) + "callee:\n"
                    + machine.trace.frame(state, callee.depth));
        }
    }

    private void callGlobal(Subprogram callee, @Nullable Refusal mismatch) {
        Refusal forbidden = whyNotHere(callee);
        if (forbidden != null) {
            signatures.note(mismatch);
            throw forbidden;
        }
        if (mismatch != null) {
            throw mismatch.then(Remark.INVALID_ARGUMENTS, callee.index, callee.name);
        }
        if (machine.trace.steps
                || (machine.has(LAZY_GLOBAL_FUNCTIONS) && !machine.has(GLOBAL_FUNCTION_NOTES_NEED_LEVEL))) {
            machine.trace.say(Remark.GLOBAL_FUNCTION_SKIPPED, callee.index, callee.name);
        }
        if (callee.changesPacket && machine.has(CALLEE_EFFECTS)) {
            machine.clearPacketPointers();
        }
        boolean sleepable = machine.program.sleepable();
        if (machine.state().maySleep() != sleepable && machine.has(GLOBAL_FUNCTIONS_BY_CONTEXT)) {
            sleepable = machine.state().maySleep();
        }
        callee.calledAsSleepable |= sleepable;
        callee.calledAsAtomic |= !sleepable;
        machine.clobberCallerSaved(machine.frame());
        machine.frame().spendStackArguments();
        if (!SubprogramArguments.returnsVoid(machine, callee)) {
            machine.set(0, machine.unknown());
        }
    }

    private @Nullable Refusal whyNotHere(Subprogram callee) {
        State state = machine.state();
        if (state.holdsLock()) {
            return CallFault.GLOBAL_CALL_UNDER_LOCK.refusal();
        }
        if (!machine.has(CALLEE_SLEEPS)) {
            if (state.preemptionDisabled() > 0) {
                return CallFault.GLOBAL_CALL_WITHOUT_PREEMPTION.refusal();
            }
            return state.activeIrq() == null ? null : CallFault.GLOBAL_CALL_WITHOUT_INTERRUPTS.refusal();
        }
        return callee.maySleep && !state.maySleep()
                ? CallFault.GLOBAL_CALL_MAY_SLEEP.refusal(callee.name, CriticalSections.whyAtomic(state))
                : null;
    }
}
