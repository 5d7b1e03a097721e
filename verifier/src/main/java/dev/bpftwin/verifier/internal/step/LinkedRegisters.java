package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.COPIES_COUNTED_BEFORE_DECIDING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COPIES_KEEP_OWN_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_RECORDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_SHIFT_BOTH_WAYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROWED_COPIES_ARE_SHOWN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROWED_COPIES_KEEP_SHIFT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ONLY_LIVE_COPIES_ARE_NARROWED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIXTEEN_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLS_OF_ANY_NUMBER;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import java.util.ArrayList;
import java.util.List;

/**
 * Hands what a comparison taught about a number on to its copies. Predicts {@code collect_linked_regs} and
 * {@code sync_linked_regs}, which was {@code find_equal_scalars}.
 */
final class LinkedRegisters {

    /** The kernel's {@code LINKED_REGS_MAX}. Where frames take a bit more to name, one fewer fits. */
    private static final int MAX_RECORDED = 6;

    private final Machine machine;
    private final boolean recorded;

    LinkedRegisters(Machine machine) {
        this.machine = machine;
        recorded = machine.has(LINKS_RECORDED);
    }

    /** Returns the packed places of the copies of a comparison's operands. Those past the limit lose their link. */
    List<Integer> collect(Instruction insn) {
        if (!hasLinkedOperand(insn)) {
            return List.of();
        }
        List<Integer> places = find(insn);
        if (recorded && places.size() > 1) {
            machine.search.noteLinked(places);
        }
        return places;
    }

    /** At a comparison whose answer is known, some kernels still cut the links of the copies past the limit. */
    void cutSurplus(Instruction insn) {
        if (hasLinkedOperand(insn) && machine.has(COPIES_COUNTED_BEFORE_DECIDING)) {
            find(insn);
        }
    }

    private boolean hasLinkedOperand(Instruction insn) {
        return idOf(machine.get(insn.dst())) != 0 || (insn.hasRegisterOperand() && idOf(machine.get(insn.src())) != 0);
    }

    private List<Integer> find(Instruction insn) {
        List<Integer> places = new ArrayList<>();
        collect(insn.hasRegisterOperand() ? idOf(machine.get(insn.src())) : 0, places);
        collect(idOf(machine.get(insn.dst())), places);
        return places;
    }

    private static int idOf(Value value) {
        return value instanceof Scalar scalar ? scalar.link().id() : 0;
    }

    private void collect(int id, List<Integer> places) {
        for (int depth = machine.state().depth(); depth >= 0 && id != 0; depth--) {
            Frame frame = machine.state().frame(depth);
            for (int place = 0; place < frame.places(); place++) {
                if (frame.valueAt(place) instanceof Scalar copy
                        && copy.link().id() == id
                        && isReachable(frame, place)) {
                    if (recorded && isFull(places)) {
                        frame.replace(place, machine.unlinked(copy));
                    } else {
                        places.add(Places.pack(depth, place));
                    }
                }
            }
        }
    }

    private boolean isFull(List<Integer> places) {
        return places.size() == MAX_RECORDED || (places.size() == MAX_RECORDED - 1 && machine.has(SIXTEEN_FRAMES));
    }

    private boolean isReachable(Frame frame, int place) {
        if (place >= Frame.FIRST_SLOT) {
            return frame.slot(place - Frame.FIRST_SLOT).isAll(Slot.SPILL)
                    || recorded
                    || machine.has(SPILLS_OF_ANY_NUMBER);
        }
        return !machine.has(ONLY_LIVE_COPIES_ARE_NARROWED)
                || !machine.usage.isDead(place, machine.state().position(frame.depth, machine.index()));
    }

    void sync(Instruction insn, State state, List<Integer> places) {
        if (places.isEmpty()) {
            return;
        }
        if (insn.hasRegisterOperand()) {
            sync(state, insn.src(), places);
        }
        sync(state, insn.dst(), places);
    }

    private void sync(State state, int register, List<Integer> places) {
        if (!(state.top().register(register) instanceof Scalar known)
                || !known.link().exists()) {
            return;
        }
        for (int packed : places) {
            Frame frame = state.frame(Places.depth(packed));
            if (frame.valueAt(Places.place(packed)) instanceof Scalar copy
                    && copy.link().id() == known.link().id()
                    && !isShiftedAtOtherWidth(copy.link(), known.link())) {
                frame.replace(Places.place(packed), derive(copy, known));
                if (!machine.has(COPIES_KEEP_OWN_LIVENESS)) {
                    machine.usage.moved(state.top(), register, frame, Places.place(packed));
                }
                if (machine.has(NARROWED_COPIES_ARE_SHOWN)) {
                    show(Places.place(packed));
                }
            }
        }
    }

    private static boolean isShiftedAtOtherWidth(Link own, Link other) {
        return own.shifted() && other.shifted() && own.shift() != other.shift();
    }

    /** The log shows the running frame's place of that number, whichever frame has the copy. */
    private void show(int place) {
        if (place < Frame.FIRST_SLOT) {
            machine.trace.scratchRegister(place);
        } else {
            machine.trace.scratchSlot(place - Frame.FIRST_SLOT);
        }
    }

    private Scalar derive(Scalar copy, Scalar known) {
        Link own = copy.link();
        Link other = known.link();
        long distance = (long) own.delta() - other.delta();
        if (distance == 0 || (!own.shifted() && !other.shifted())) {
            return known;
        }
        Bounds sum = machine.domain.unsyncedSum(known.bounds(), Bounds.of(distance));
        if (machine.has(LINKS_SHIFT_BOTH_WAYS)) {
            boolean wraps = own.shift() == Width.W32 || other.shift() == Width.W32;
            sum = wraps ? machine.domain.lowerHalf(sum) : machine.domain.sync(sum);
        }
        return known.with(sum)
                .with(machine.has(NARROWED_COPIES_KEEP_SHIFT) ? own : new Link(own.id(), other.shift(), own.delta()));
    }
}
