package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_FAULTS_KEEP_ERRNO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_TAIL_CALLS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ARGUMENTS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RELEASED_ARGUMENTS_ARE_MARKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_MAY_RETURN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALL_INDEX_IS_COMPARED;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.Helpers;
import dev.bpftwin.verifier.internal.contract.MapCompatibility;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Calls of helpers: whether the program may make them, and what they do besides taking arguments. Predicts
 * {@code check_helper_call}, {@code record_func_map} and {@code record_func_key}.
 */
final class HelperCalls {
    // Arguments, by their registers.
    private static final int TAIL_CALL_INDEX = 3;
    private static final int STORAGE_FLAGS = 2;

    private static final Set<Helper> CHANGE_MAP =
            EnumSet.of(Helper.MAP_UPDATE_ELEM, Helper.MAP_DELETE_ELEM, Helper.MAP_PUSH_ELEM, Helper.MAP_POP_ELEM);

    private final Machine machine;
    private final Memory memory;
    private final Arguments arguments;
    private final Callbacks callbacks;
    private final Returns returns;
    private final HelperResults results;
    private final Map<Integer, Contract> contracts = new HashMap<>();

    HelperCalls(Machine machine, Memory memory, Arguments arguments, Callbacks callbacks, Returns returns) {
        this.machine = machine;
        this.memory = memory;
        this.arguments = arguments;
        this.callbacks = callbacks;
        this.returns = returns;
        results = new HelperResults(machine);
    }

    void call(int id) {
        Call call = new Call(
                contracts.computeIfAbsent(id, this::contract), Helper.of(id).orElseThrow(), null);
        if (call.is(Trait.MAY_SLEEP)) {
            checkMaySleep(call);
        }
        arguments.check(call, arguments.helperTypes);
        noteMap(call);
        call.rawMode.apply(memory);
        if (call.pendingDynptr != 0) {
            arguments.dynptrs.initialise(call, call.pendingDynptr, call.argument(call.pendingDynptr));
        }
        if (call.releasedRegister != 0 && !release(call)) {
            throw ResourceFault.HELPER_RELEASES_UNHELD.refusal(call.contract.name(), call.id());
        }
        Frame caller = machine.frame();
        Value first = caller.register(1);
        applyOwnRules(call);
        machine.clobberCallerSaved(caller);
        caller.spendStackArguments();
        caller.setRegister(0, results.of(call, first));
        if (call.map != null) {
            MapCompatibility.check(call.map.map().type(), id, machine.program);
        }
        if (call.helper == Helper.GET_FUNC_IP) {
            checkHasFunctionAddress(call);
        }
        finish(call);
    }

    private Contract contract(int id) {
        if (!Helpers.exists(id, machine.profile)) {
            throw CallFault.UNKNOWN_HELPER.refusal(id);
        }
        Contract contract = Helpers.find(id, machine.program)
                .orElseThrow(() -> CallFault.HELPER_NOT_OFFERED.refusal(
                        Helper.of(id).orElseThrow().functionName(), id));
        if (contract.is(Trait.GPL_ONLY) && !machine.program.gplCompatible()) {
            throw CallFault.HELPER_NEEDS_GPL.refusal();
        }
        if (!Helpers.isAllowed(id, machine.program)) {
            throw CallFault.HELPER_NOT_ALLOWED_HERE.refusal();
        }
        return contract;
    }

    private void checkMaySleep(Call call) {
        if (!machine.state().sleepable()) {
            throw CallFault.HELPER_SLEEPS.refusal(
                    call.contract.name(), call.id(), CriticalSections.whyAtomic(machine.state()));
        }
        Phrase section = CriticalSections.innermostAtomic(machine.state());
        if (section != null) {
            throw CallFault.HELPER_SLEEPS_IN_SECTION.refusal(call.contract.name(), call.id(), section);
        }
    }

    private void noteMap(Call call) {
        if (call.map == null) {
            return;
        }
        ModelMap map = call.map.map();
        if (map.hasFlag(MapCreate.RDONLY_PROG) && CHANGE_MAP.contains(call.helper)) {
            throw MapFault.CHANGES_READ_ONLY_MAP.refusal();
        }
        if (call.helper != Helper.TAIL_CALL
                && call.helper != Helper.FOR_EACH_MAP_ELEM
                && call.helper != Helper.MAP_LOOKUP_ELEM) {
            return;
        }
        if (!machine.aux.maps.computeIfAbsent(machine.index(), index -> map).equals(map)) {
            machine.aux.variousMaps.set(machine.index());
        }
        if (call.helper == Helper.TAIL_CALL) {
            if (map.type() != MapType.PROG_ARRAY) {
                throw MapFault.NOT_A_PROGRAM_ARRAY.refusal();
            }
            // A constant index becomes a direct jump.
            if (machine.get(TAIL_CALL_INDEX) instanceof Scalar key
                    && key.bounds().isConstant()
                    && isSlotOf(map, key.bounds())) {
                machine.markPrecise(TAIL_CALL_INDEX);
            }
        }
    }

    private boolean isSlotOf(ModelMap map, Bounds index) {
        long entries = Integer.toUnsignedLong(map.maxEntries());
        return machine.has(TAIL_CALL_INDEX_IS_COMPARED)
                ? Unsigned.below(index.constant(), entries)
                : Tnum.range(0, entries - 1).contains(index.tnum());
    }

    private boolean release(Call call) {
        if (call.argument(call.releasedRegister).kind() == Argument.Kind.DYNPTR) {
            arguments.dynptrs.release(call.releasedRegister, call.requireDynptr());
            return true;
        }
        if (call.helper == Helper.KPTR_XCHG && machine.isRcuProtected()) {
            // A per-CPU object that went into a map may still be used for as long as RCU keeps it.
            machine.state()
                    .replacePointers(pointer -> pointer.reference() == call.reference
                                    && pointer.has(ALLOCATED)
                                    && pointer.has(PERCPU)
                                    && call.reference != 0
                            ? machine.references
                                    .owning(pointer, 0)
                                    .minus(ALLOCATED)
                                    .plus(RCU)
                            : pointer);
        }
        return call.reference == 0
                ? machine.has(RELEASED_ARGUMENTS_ARE_MARKED)
                : machine.references.release(call.reference);
    }

    private void applyOwnRules(Call call) {
        switch (call.helper) {
            case TAIL_CALL -> machine.references.checkBeforeLeaving(Phrase.TAIL_CALL);
            case GET_LOCAL_STORAGE -> {
                if (!machine.get(STORAGE_FLAGS).isNull()) {
                    throw ArgumentFault.STORAGE_FLAGS_NOT_ZERO.refusal().about(STORAGE_FLAGS);
                }
                if (machine.has(NULL_ARGUMENTS_ARE_PRECISE)) {
                    machine.markPrecise(STORAGE_FLAGS);
                }
            }
            case SNPRINTF ->
                FormatStrings.check(
                        machine.profile,
                        Objects.requireNonNull(MapArguments.stringAt((Pointer) machine.get(FormatStrings.FORMAT))),
                        machine.get(FormatStrings.DATA_SIZE).bounds().constant());
            case DYNPTR_FROM_MEM -> {
                if (!machine.get(1).is(Region.MAP_VALUE)) {
                    throw ArgumentFault.DYNPTR_FROM_OTHER_MEMORY
                            .refusal(machine.get(1))
                            .about(1);
                }
            }
            case SET_RETVAL -> returns.checkSharedResult();
            case FOR_EACH_MAP_ELEM, FIND_VMA, LOOP, USER_RINGBUF_DRAIN, TIMER_SET_CALLBACK -> callBack(call);
            default -> {}
        }
    }

    private void callBack(Call call) {
        try {
            callbacks.call(call);
        } catch (Refusal refusal) {
            throw machine.has(CALLBACK_FAULTS_KEEP_ERRNO) ? refusal : refusal.withErrno(Errno.EINVAL);
        }
    }

    private void checkHasFunctionAddress(Call call) {
        Program program = machine.program;
        ProgramType type = program.effectiveType();
        boolean trampoline = program.type() == ProgramType.TRACING && program.tracesFunctions();
        if (!trampoline && type != ProgramType.KPROBE) {
            throw type == ProgramType.TRACING
                    ? CallFault.FUNC_IP_NEEDS_TRAMPOLINE.refusal(call.contract.name(), call.id())
                    : CallFault.FUNC_IP_UNSUPPORTED.refusal(call.contract.name(), call.id(), type.number());
        }
    }

    private void finish(Call call) {
        if (call.helper == Helper.TAIL_CALL && machine.has(TAIL_CALLS_MAY_RETURN)) {
            // If it succeeds, the other program's exit returns from this function.
            if (machine.state().depth() > 0) {
                if (machine.frame().isSynchronousCallback() && machine.has(NO_TAIL_CALLS_IN_CALLBACKS)) {
                    throw FlowFault.TAIL_CALL_IN_CALLBACK.refusal();
                }
                returns.mayReturnEarly(machine.unknown(), true);
                machine.clearPacketPointers();
            }
            return;
        }
        boolean writesPacket = call.helper == Helper.DYNPTR_WRITE
                && (call.requireDynptr().kind() == DynptrKind.SKB
                        || call.requireDynptr().kind() == DynptrKind.SKB_META);
        if (writesPacket || Helpers.changesPacket(call.helper.number(), machine.profile)) {
            machine.clearPacketPointers();
        }
    }
}
