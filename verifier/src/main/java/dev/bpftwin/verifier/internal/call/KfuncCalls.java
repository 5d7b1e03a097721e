package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_MAY_NEED_PERFMON;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_ARGUMENT_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_PROTOTYPES_DECIDE_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ARGUMENTS;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import java.util.HashMap;
import java.util.Map;

/**
 * Calls of kfuncs: whether the program may make them, and what they do besides taking arguments. Predicts
 * {@code check_kfunc_call}.
 */
final class KfuncCalls {
    /** The register in which a list or a tree takes a new node. */
    private static final int INSERTED_NODE = 2;

    private final Machine machine;
    private final Arguments arguments;
    private final Callbacks callbacks;
    private final Returns returns;
    private final TypeCheck typeCheck;
    private final TypeCheck prototypeCheck;
    private final KfuncResults results;
    private final Map<Integer, Contract> contracts = new HashMap<>();

    KfuncCalls(Machine machine, Arguments arguments, Callbacks callbacks, Returns returns) {
        this.machine = machine;
        this.arguments = arguments;
        this.callbacks = callbacks;
        this.returns = returns;
        typeCheck = new KfuncTypeCheck(machine, arguments.objects);
        prototypeCheck = new KfuncPrototypeCheck(machine, arguments);
        results = new KfuncResults(machine, arguments);
    }

    void call(Kfunc function) {
        Call call =
                new Call(contracts.computeIfAbsent(function.id(), id -> contract(function)), Helper.UNSPEC, function);
        if (call.special.takesResilientLock()) {
            forkFailureToLock();
        }
        checkAllowed(call);
        checkArguments(call, function);
        if (CallbackKind.of(machine.code.listing(), machine.index()) != null) {
            try {
                callbacks.call(call);
            } catch (Refusal refusal) {
                throw refusal.then(Remark.CALLBACK_FAILED, call.contract.name(), call.id());
            }
        }
        CriticalSections.apply(machine, call);
        release(call);
        if (call.special == SpecialKfunc.THROW) {
            prepareThrow(call);
        }
        Frame frame = machine.frame();
        frame.clearCallerSaved();
        frame.spendStackArguments();
        frame.setRegister(
                0,
                results.of(
                        call, function.signature().sibling(function.prototype().returnType())));
        if (function.prototype().returnType() != 0) {
            machine.usage.written(frame, 0);
        }
        for (int register = 1; register <= call.contract.arguments().size(); register++) {
            TypeRef type = call.parameterType(register);
            machine.usage.read(frame, register, type.btf().sizeOf(type.id()).orElse(0) == Long.BYTES);
        }
        if (call.special == SpecialKfunc.XDP_PULL_DATA) {
            machine.clearPacketPointers();
        } else if (call.is(Trait.ITERATOR_NEXT)) {
            arguments.iterators.next(call);
        }
    }

    private Contract contract(Kfunc function) {
        Contract contract = KfuncContracts.of(machine.program, function);
        return machine.has(KFUNC_PROTOTYPES_DECIDE_KINDS)
                ? new Contract(
                        contract.name(),
                        KfuncPrototypes.decide(function, contract.arguments(), machine.trace.log()),
                        contract.result(),
                        contract.traits())
                : contract;
    }

    private void forkFailureToLock() {
        Frame failed = machine.search.fork(machine.index() + 1, Errno.ENOMEM).top();
        failed.clearCallerSaved();
        failed.setRegister(0, machine.number(machine.domain.between(-Limits.MAX_ERRNO, -1)));
        machine.usage.written(failed, 0);
    }

    private void checkAllowed(Call call) {
        if (call.special == SpecialKfunc.TRAP) {
            throw CallFault.TRAP.refusal();
        }
        // No target grants CAP_SYS_BOOT but the one with all capabilities.
        if (call.is(Trait.DESTRUCTIVE) && !machine.profile.capable(Capability.SYS_ADMIN)) {
            throw CallFault.DESTRUCTIVE_KFUNC.refusal();
        }
        if (call.is(Trait.NEEDS_PERFMON) && !machine.allowsPointerLeaks && machine.has(KFUNCS_MAY_NEED_PERFMON)) {
            throw CallFault.KFUNC_NEEDS_PERFMON.refusal(call.contract.name());
        }
        if (call.is(Trait.MAY_SLEEP) && !machine.state().sleepable() && machine.has(KFUNC_ARGUMENT_KINDS)) {
            throw CallFault.KFUNC_SLEEPS.refusal(call.contract.name());
        }
    }

    private void checkArguments(Call call, Kfunc function) {
        // No kfunc in the kernel's own tree has so many.
        if (function.prototype().parameters().size() > Instructions.LAST_ARGUMENT && machine.has(STACK_ARGUMENTS)) {
            throw new Undecided("kfunc " + function.name() + " takes arguments on the stack");
        }
        EarlyArguments.requireFewParameters(function.name(), function.prototype());
        if (machine.has(KFUNC_ARGUMENT_KINDS)) {
            arguments.check(call, machine.has(KFUNC_PROTOTYPES_DECIDE_KINDS) ? prototypeCheck : typeCheck);
        } else {
            arguments.early.checkKfunc(call, function);
        }
        if (call.is(Trait.RELEASE) && call.releasedRegister == 0) {
            throw ArgumentFault.NOTHING_TO_RELEASE.refusal(function.name());
        }
        if (call.is(Trait.MAY_SLEEP) && !machine.state().sleepable()) {
            throw CallFault.EARLY_KFUNC_SLEEPS.refusal(function.name());
        }
    }

    private void release(Call call) {
        if (call.special == SpecialKfunc.DYNPTR_FILE_DISCARD) {
            arguments.dynptrs.release(1, call.requireDynptr());
            return;
        }
        int reference = call.releasedRegister == 0
                ? 0
                : machine.get(call.releasedRegister).reference();
        if (call.special.insertsNode()) {
            int node = machine.get(INSERTED_NODE).reference();
            machine.state()
                    .replacePointers(pointer ->
                            pointer.reference() == node ? GraphObjects.nonOwning(machine, pointer) : pointer);
            reference = node;
        }
        if (reference != 0 && !machine.references.release(reference)) {
            throw ResourceFault.KFUNC_RELEASES_UNHELD.refusal(call.contract.name(), call.id());
        }
    }

    private void prepareThrow(Call call) {
        if (!machine.profile.jitSupports(JitFeature.EXCEPTIONS)) {
            throw CallFault.KFUNC_NOT_IN_JIT.refusal(call.contract.name(), call.id());
        }
        machine.aux.throwsException = true;
        // Without a callback, what is thrown is what the program returns.
        if (!machine.code.subprograms().hasExceptionCallback()) {
            returns.checkResult(1);
        }
    }
}
