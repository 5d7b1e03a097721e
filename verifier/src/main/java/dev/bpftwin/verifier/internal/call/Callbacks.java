package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_CALLBACKS_SLEEP_BY_KIND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_GENERATION_OF_CHAIN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_KEEP_MAP_INSTANCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_OF_VARIOUS_MAPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_VALUES_HAVE_IDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Routine;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.DynptrKind;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/** Functions of the program that a helper or kfunc calls: what they are passed, and when they are walked. */
final class Callbacks {
    private static final Set<MapType> ITERABLE = EnumSet.of(
            MapType.HASH,
            MapType.PERCPU_HASH,
            MapType.LRU_HASH,
            MapType.LRU_PERCPU_HASH,
            MapType.ARRAY,
            MapType.PERCPU_ARRAY);

    private final Machine machine;
    private final SubprogramCalls subprograms;
    private final Signatures signatures;

    Callbacks(Machine machine, SubprogramCalls subprograms, Signatures signatures) {
        this.machine = machine;
        this.subprograms = subprograms;
        this.signatures = signatures;
    }

    void call(Call call) {
        CallbackKind kind = Objects.requireNonNull(CallbackKind.of(machine.code.listing(), machine.index));
        if (kind == CallbackKind.LOOP && !loopsAgain(call)) {
            return;
        }
        Routine routine = machine.code.routines().get(call.callback);
        signatures.note(signatures.mismatch(routine));
        routine.callback = true;
        if (kind.isAsynchronous()) {
            scheduleLater(call, kind, routine);
        } else if (machine.has(CALLBACKS_REPEAT)) {
            // The running path is the one on which it is not called again. The other returns to this instruction.
            State again = machine.search.fork(routine.start, Errno.ENOMEM);
            Frame caller = again.top();
            again.push(withArguments(subprograms.newFrame(again, routine), caller, call, kind));
            again.callbackCount++;
            caller.callbacksMade++;
            machine.frame().callbacksMade = 0;
        } else {
            subprograms.enter(withArguments(subprograms.newFrame(machine.state, routine), machine.frame(), call, kind));
        }
    }

    private boolean loopsAgain(Call call) {
        noteWhetherInlined(call);
        if (!machine.has(CALLBACKS_REPEAT)) {
            return true;
        }
        machine.demandPrecision(1);
        if (Unsigned.below(
                machine.frame().callbacksMade, machine.get(1).bounds().umax())) {
            return true;
        }
        machine.frame().callbacksMade = 0;
        if (machine.trace.verbose) {
            machine.trace.write("frame" + machine.state.depth() + " bpf_loop iteration limit reached\n");
        }
        return false;
    }

    /** A loop is inlined if on all paths it has the same callback and no flags. */
    private void noteWhetherInlined(Call call) {
        int before = machine.findings.inlinedLoops.getOrDefault(machine.index, call.callback);
        boolean noFlags = before >= 0 && machine.get(4).isNull();
        if (noFlags) {
            machine.demandPrecision(4);
        }
        machine.findings.inlinedLoops.put(machine.index, noFlags && before == call.callback ? before : -1);
    }

    private void scheduleLater(Call call, CallbackKind kind, Routine routine) {
        routine.asynchronous = true;
        Frame frame = withArguments(new Frame(0, routine.index, Frame.NO_CALLER), machine.frame(), call, kind);
        frame.asyncGeneration =
                (machine.has(ASYNC_GENERATION_OF_CHAIN) ? machine.state.frame(0) : machine.frame()).asyncGeneration + 1;
        State later = new State(frame);
        later.sleepable =
                kind.maySleep() || (machine.program.sleepable() && !machine.has(ASYNC_CALLBACKS_SLEEP_BY_KIND));
        machine.search.startLater(later, routine.start);
        machine.trace.touchAll();
    }

    private Frame withArguments(Frame callee, Frame caller, Call call, CallbackKind kind) {
        callee.callback = kind;
        Value[] registers = callee.registers;
        switch (kind) {
            case MAP_ELEMENT -> {
                checkIterable(call.requireMap());
                giveElement(registers, (Pointer) caller.registers[1]);
                subprograms.pass(caller, 1, callee, 1);
                subprograms.pass(caller, 3, callee, 4);
            }
            case TIMER, WORKQUEUE -> giveElement(registers, (Pointer) caller.registers[1]);
            case TASK_WORK -> giveElement(registers, (Pointer) caller.registers[3]);
            case LOOP -> {
                registers[1] = machine.unknown();
                subprograms.pass(caller, 3, callee, 2);
            }
            case MEMORY_AREA -> {
                subprograms.pass(caller, 1, callee, 1);
                registers[2] = Pointer.toObject(machine.kernelStruct("vm_area_struct"), 0);
                subprograms.pass(caller, 4, callee, 3);
            }
            case RINGBUF_SAMPLE -> {
                Pointer sample = Pointer.to(Region.DYNPTR, 0, new Target.InDynptr(DynptrKind.LOCAL));
                registers[1] = machine.has(DYNPTRS_ARE_PROTECTED) ? sample.withIdentity(machine.newId()) : sample;
                subprograms.pass(caller, 3, callee, 2);
            }
            case TREE_ORDER -> {
                registers[1] = GraphObjects.nonOwning(machine, GraphObjects.elementOf(call.requireField()));
                registers[2] = registers[1];
            }
        }
        return callee;
    }

    private void checkIterable(ModelMap map) {
        if (machine.findings.variousMaps.get(machine.index) && !machine.has(CALLBACKS_OF_VARIOUS_MAPS)) {
            throw Refusal.invalid(MAP_USE, "tail_call abusing map_ptr\n");
        }
        if (!ITERABLE.contains(map.type())) {
            throw Refusal.of(MAP_USE, Errno.ENOTSUPP, "callback function not allowed for map\n");
        }
    }

    /** The first three arguments are the map, a key and its value. */
    private void giveElement(Value[] registers, Pointer inMap) {
        Target target =
                new Target.InMap(inMap.map(), machine.has(CALLBACKS_KEEP_MAP_INSTANCE) ? inMap.mapInstance() : 0);
        registers[1] = Pointer.to(Region.MAP, 0, target);
        registers[2] = Pointer.to(Region.MAP_KEY, 0, target);
        registers[3] = Pointer.to(Region.MAP_VALUE, 0, target)
                .withIdentity(machine.has(CALLBACK_VALUES_HAVE_IDS) ? machine.newId() : 0);
    }
}
