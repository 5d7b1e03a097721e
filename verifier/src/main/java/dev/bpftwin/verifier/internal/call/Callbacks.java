package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_CALLBACKS_SLEEP_BY_KIND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_GENERATION_OF_CHAIN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_KEEP_MAP_INSTANCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_OF_VARIOUS_MAPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_VALUES_HAVE_IDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INLINED_LOOPS;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.wording.MapFault;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/**
 * Functions of the program that a helper or kfunc calls: what they are passed, and when they are walked. Predicts
 * {@code push_callback_call}, {@code set_map_elem_callback_state} and its kin.
 */
final class Callbacks {
    // The arguments of bpf_loop.
    private static final int LOOP_COUNT = 1;
    private static final int LOOP_FLAGS = 4;

    private static final Set<MapType> ITERABLE = EnumSet.of(
            MapType.HASH,
            MapType.RHASH,
            MapType.PERCPU_HASH,
            MapType.LRU_HASH,
            MapType.LRU_PERCPU_HASH,
            MapType.ARRAY,
            MapType.PERCPU_ARRAY);

    private final Machine machine;
    private final SubprogramCalls calls;
    private final SubprogramArguments signatures;

    Callbacks(Machine machine, SubprogramCalls calls, SubprogramArguments signatures) {
        this.machine = machine;
        this.calls = calls;
        this.signatures = signatures;
    }

    void call(Call call) {
        CallbackKind kind = Objects.requireNonNull(CallbackKind.of(machine.code.listing(), machine.index()));
        if (kind == CallbackKind.LOOP && !loopsAgain(call)) {
            return;
        }
        Subprogram subprogram = machine.code.subprograms().get(call.callback);
        signatures.note(signatures.mismatch(subprogram));
        subprogram.callback = true;
        if (kind.isAsynchronous()) {
            scheduleLater(call, kind, subprogram);
        } else if (machine.has(CALLBACKS_REPEAT)) {
            // The running path is the one on which it is not called again. The other returns to this instruction.
            State again = machine.search.fork(subprogram.start, Errno.ENOMEM);
            Frame caller = again.top();
            again.pushCallback(withArguments(calls.newFrame(again, subprogram, kind), caller, call, kind));

            machine.frame().endCallbacks();
        } else {
            calls.enter(withArguments(calls.newFrame(machine.state(), subprogram, kind), machine.frame(), call, kind));
        }
    }

    private boolean loopsAgain(Call call) {
        noteWhetherInlined(call);
        if (!machine.has(CALLBACKS_REPEAT)) {
            return true;
        }
        machine.markPrecise(LOOP_COUNT);
        if (Unsigned.below(
                machine.frame().callbackDepth(),
                machine.get(LOOP_COUNT).bounds().umax())) {
            return true;
        }
        machine.frame().endCallbacks();
        if (machine.trace.verbose) {
            machine.trace.write("frame" + machine.state().depth() + " bpf_loop iteration limit reached\n");
        }
        return false;
    }

    /** A loop is inlined if on all paths it has the same callback and no flags. */
    private void noteWhetherInlined(Call call) {
        int before = machine.aux.inlinedLoops.getOrDefault(machine.index(), call.callback);
        boolean noFlags = before >= 0 && machine.get(LOOP_FLAGS).isNull();
        if (noFlags && machine.has(INLINED_LOOPS)) {
            machine.markPrecise(LOOP_FLAGS);
        }
        machine.aux.inlinedLoops.put(machine.index(), noFlags && before == call.callback ? before : -1);
    }

    private void scheduleLater(Call call, CallbackKind kind, Subprogram subprogram) {
        subprogram.asynchronous = true;
        Frame arming = machine.has(ASYNC_GENERATION_OF_CHAIN) ? machine.state().frame(0) : machine.frame();
        Frame frame = withArguments(
                Frame.ofAsyncCallback(subprogram.index, kind, arming.asyncEntryCount + 1), machine.frame(), call, kind);
        State later = new State(
                frame, kind.maySleep() || (machine.program.sleepable() && !machine.has(ASYNC_CALLBACKS_SLEEP_BY_KIND)));
        machine.search.startLater(later, subprogram.start);
        machine.trace.scratchAll();
    }

    /** The numbers are registers: where the helper took a value, and where its callback gets that. */
    private Frame withArguments(Frame callee, Frame caller, Call call, CallbackKind kind) {

        switch (kind) {
            case FOR_EACH_MAP_ELEM -> {
                checkIterable(call.requireMap());
                giveElement(callee, (Pointer) caller.register(1));
                calls.pass(caller, 1, callee, 1);
                calls.pass(caller, 3, callee, 4);
            }
            case TIMER, WORKQUEUE -> giveElement(callee, (Pointer) caller.register(1));
            case TASK_WORK -> giveElement(callee, (Pointer) caller.register(3));
            case LOOP -> {
                callee.setRegister(1, machine.unknown());
                calls.pass(caller, 3, callee, 2);
            }
            case FIND_VMA -> {
                calls.pass(caller, 1, callee, 1);
                callee.setRegister(2, Pointer.toObject(machine.kernelStruct("vm_area_struct")));
                calls.pass(caller, 4, callee, 3);
            }
            case USER_RINGBUF_DRAIN -> {
                Pointer sample = Pointer.to(Region.DYNPTR, new Target.InDynptr(DynptrKind.LOCAL));
                callee.setRegister(1, machine.has(DYNPTRS_ARE_PROTECTED) ? sample.withId(machine.newId()) : sample);
                calls.pass(caller, 3, callee, 2);
            }
            case RBTREE_ADD -> {
                callee.setRegister(
                        1, GraphObjects.nonOwning(machine, GraphObjects.elementOf(machine, call.requireField())));
                callee.setRegister(2, callee.register(1));
            }
        }
        return callee;
    }

    private void checkIterable(ModelMap map) {
        if (machine.aux.variousMaps.get(machine.index()) && !machine.has(CALLBACKS_OF_VARIOUS_MAPS)) {
            throw MapFault.VARIOUS_MAPS.refusal();
        }
        if (!ITERABLE.contains(map.type())) {
            throw MapFault.NOT_ITERABLE.refusal();
        }
    }

    /** The first three arguments are the map, a key and its value. */
    private void giveElement(Frame callee, Pointer inMap) {
        Target target = new Target.InMap(inMap.map(), machine.has(CALLBACKS_KEEP_MAP_INSTANCE) ? inMap.mapUid() : 0);
        callee.setRegister(1, Pointer.to(Region.MAP, target));
        callee.setRegister(2, Pointer.to(Region.MAP_KEY, target));
        callee.setRegister(
                3,
                Pointer.to(Region.MAP_VALUE, target)
                        .withId(machine.has(CALLBACK_VALUES_HAVE_IDS) ? machine.newId() : 0));
    }
}
