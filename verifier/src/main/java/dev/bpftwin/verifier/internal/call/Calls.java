package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_CALLS_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_SHOW_RESULT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_CALLS_MAY_THROW;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_EXCHANGE_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCK_SAFETY_IS_DECLARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NUMBER_ITERATION_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STREAM_CALLS_UNDER_LOCK;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Progress;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.wording.CallFault;
import java.util.Set;

/**
 * The way in to everything that enters or leaves a function. Predicts what {@code do_check} does at a call or an exit,
 * and how {@code do_check_common} starts.
 */
public final class Calls {
    private final Machine machine;
    private final SubprogramArguments signatures;
    private final Returns returns;
    private final SubprogramCalls subprograms;
    private final HelperCalls helpers;
    private final KfuncCalls kfuncs;
    private final Memory memory;

    public Calls(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
        Arguments arguments = new Arguments(machine, memory);
        signatures = new SubprogramArguments(machine, arguments);
        returns = new Returns(machine);
        subprograms = new SubprogramCalls(machine, signatures);
        Callbacks callbacks = new Callbacks(machine, subprograms, signatures);
        helpers = new HelperCalls(machine, memory, arguments, callbacks, returns);
        kfuncs = new KfuncCalls(machine, arguments, callbacks, returns);
    }

    /** Returns the state in which the kernel, or any caller of a global function, enters a function. */
    public State enter(Subprogram subprogram, boolean sleepable) {
        machine.moveTo(new State(Frame.outermost(subprogram.index), sleepable), subprogram.start);
        machine.trace.startFunction();
        machine.trace.scratchAll();
        if (subprogram.index > 0 || machine.program.type() == ProgramType.EXT) {
            signatures.assumeArguments(subprogram);
        } else {
            machine.set(1, Pointer.to(Region.CONTEXT));
            signatures.checkMain(subprogram);
            memory.contexts().acquireArguments();
        }
        return machine.state();
    }

    public Progress call(Instruction insn) {
        if (machine.state().holdsLock() && !isAllowedUnderLock(insn)) {
            throw CallFault.UNDER_LOCK.refusal();
        }
        Progress progress = dispatch(insn);
        if (progress == Progress.CONTINUES && machine.has(CALLS_SHOW_RESULT)) {
            machine.trace.scratchRegister(0);
        }
        return progress;
    }

    private Progress dispatch(Instruction insn) {
        if (Instructions.callsHelper(insn)) {
            helpers.call(insn.imm());
            return Progress.CONTINUES;
        }
        if (Instructions.callsSubprogram(insn)) {
            Subprogram callee = machine.code.subprograms().namedBy(insn, machine.index());
            subprograms.call(callee);
            if (!callee.global || !callee.mayThrow || !machine.has(GLOBAL_CALLS_MAY_THROW)) {
                return Progress.CONTINUES;
            }
            // The path on which it returns waits.
            machine.search.fork(machine.index() + 1, Errno.ENOMEM);
            return unwind();
        }
        Kfunc kfunc = machine.code.listing().kfunc(machine.index());
        if (kfunc == null) {
            return Progress.CONTINUES;
        }
        kfuncs.call(kfunc);
        return kfunc.special() == SpecialKfunc.THROW ? unwind() : Progress.CONTINUES;
    }

    private Progress unwind() {
        machine.references.checkAtExit(true);
        return Progress.ENDS;
    }

    private boolean isAllowedUnderLock(Instruction insn) {
        if (Instructions.callsSubprogram(insn)) {
            return machine.has(CALLS_UNDER_LOCK);
        }
        Kfunc kfunc = machine.code.listing().kfunc(machine.index());
        if (kfunc == null) {
            return Instructions.calls(insn, Helper.SPIN_UNLOCK)
                    || (Instructions.calls(insn, Helper.KPTR_XCHG) && machine.has(KPTR_EXCHANGE_UNDER_LOCK));
        }
        if (machine.has(LOCK_SAFETY_IS_DECLARED)) {
            return Kfuncs.traits(kfunc.name(), machine.program).orElse(Set.of()).contains(Trait.SPINLOCK_SAFE);
        }
        SpecialKfunc special = kfunc.special();
        return special.isGraphOperation()
                || special.isResilientLockOperation()
                || (special.isNumberIteration() && machine.has(NUMBER_ITERATION_UNDER_LOCK))
                || (special.isArenaOperation() && machine.has(ARENA_CALLS_UNDER_LOCK))
                || (special.printsToStream() && machine.has(STREAM_CALLS_UNDER_LOCK));
    }

    public Progress exit() {
        machine.references.checkAtExit(false);
        if (machine.state().depth() > 0) {
            returns.toCaller();
            return Progress.RETURNS;
        }
        returns.checkResult(0);
        return Progress.ENDS;
    }

    /** The running instruction may go on, or may return {@code result} from the running subprogram. */
    public void mayReturnEarly(Scalar result, boolean movesPacket) {
        returns.mayReturnEarly(result, movesPacket);
    }
}
