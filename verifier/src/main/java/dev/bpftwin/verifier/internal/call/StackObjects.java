package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.STACK_ACCESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_OBJECTS_AT_FRAME_POINTER;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.Remark;

/**
 * Finds and makes the objects that take whole stack slots: dynptrs, iterators and saved interrupt flags. Predicts
 * {@code stack_slot_obj_get_spi}.
 */
final class StackObjects {
    /** The pointer cannot be to such an object, and the log says why. */
    static final int MISPLACED = -2;

    /** The frame does not reach that far yet, so nothing is there. */
    static final int UNALLOCATED = -1;

    private final Machine machine;
    private final Memory memory;

    StackObjects(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    /** A kernel that does not check the type of the register takes any other value to be in the outermost frame. */
    Frame frame(int register) {
        return machine.state()
                .frame(
                        machine.get(register) instanceof Pointer pointer && pointer.is(Region.STACK)
                                ? pointer.frame()
                                : 0);
    }

    /** Returns the object's first slot, which has the lowest address and so the highest index. */
    int locate(int register, Phrase what, int slots) {
        Value pointer = machine.get(register);
        boolean checked = machine.has(DYNPTRS_ARE_PROTECTED);
        int offset = pointer.offset() + (checked ? (int) pointer.bounds().constant() : 0);
        int first = Slot.indexOf(offset);
        if (checked && !pointer.bounds().isConstant()) {
            machine.trace.say(Remark.OBJECT_AT_VARIABLE_OFFSET, what);
            return MISPLACED;
        }
        if (checked
                && (offset % Slot.BYTES != 0
                        || first + 1 < slots
                        || (offset == 0 && machine.has(NO_OBJECTS_AT_FRAME_POINTER)))) {
            machine.trace.say(Remark.OBJECT_MISALIGNED, what, offset);
            return MISPLACED;
        }
        return first + 1 >= slots && first < frame(register).slots() ? first : UNALLOCATED;
    }

    /** Tells whether a new object may go where {@link #locate} pointed, without overwriting one of that kind. */
    boolean isFreeOf(char kind, int register, int first, int slots) {
        for (int slot = first; first >= 0 && slot > first - slots; slot--) {
            if (frame(register).slot(slot).count(kind) > 0) {
                return false;
            }
        }
        return first != MISPLACED;
    }

    /** Checks that the slots may be written and overwrites them, then returns the first. */
    int claim(int register, Phrase what, int slots) {
        for (int slot = 0; slot < slots; slot++) {
            memory.store(register, slot * Slot.BYTES, Slot.BYTES, -1, false);
        }
        int first = locate(register, what, slots);
        if (first < 0) {
            throw Refusal.silent(
                    STACK_ACCESS, first == UNALLOCATED && what == Phrase.ITERATOR ? Errno.ERANGE : Errno.EINVAL);
        }
        return first;
    }

    void read(Frame frame, int first, int slots, boolean shown) {
        for (int slot = first; slot > first - slots; slot--) {
            machine.usage.read(frame, Frame.FIRST_SLOT + slot, true);
            if (shown) {
                machine.trace.scratchSlot(slot);
            }
        }
    }

    void erase(Frame frame, int first, int slots) {
        for (int slot = first; slot > first - slots; slot--) {
            frame.setSlot(slot, Slot.EMPTY);
            if (machine.has(DYNPTRS_ARE_PROTECTED)) {
                machine.usage.written(frame, Frame.FIRST_SLOT + slot);
            }
        }
    }
}
