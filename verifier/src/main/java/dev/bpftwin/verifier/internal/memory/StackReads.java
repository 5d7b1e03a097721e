package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.DATA_FLOW_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FILLS_ARE_LINKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PARTIAL_FILL_ALWAYS_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLED_ZEROS_READ_AS_ZERO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLS_OF_ANY_NUMBER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_READS_ARE_SHOWN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNWRITTEN_STACK_IS_READABLE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZEROS_ARE_SPILLED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZERO_FILLS_ARE_IMPRECISE;

import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.StackFault;

/**
 * What a load from the stack finds: a spilled register, zeros, or unknown data. Predicts
 * {@code check_stack_read_fixed_off} and {@code mark_reg_stack_read}.
 */
final class StackReads {
    private final Machine machine;
    private final boolean anySpill;
    private final boolean linksFills;

    StackReads(Machine machine) {
        this.machine = machine;
        anySpill = machine.has(SPILLS_OF_ANY_NUMBER);
        linksFills = machine.bpfCapable && machine.has(FILLS_ARE_LINKED);
    }

    Value at(Frame frame, int offset, Access access) {
        int index = Slot.indexOf(offset);
        Slot slot = frame.slot(index);
        touch(index);
        if (machine.has(DATA_FLOW_LIVENESS)) {
            // Here a read counts even if it fails, as it may on a mispredicted path.
            count(frame, index);
        }
        Value spilled = slot.spilled();
        if (spilled == null) {
            checkReadable(slot, offset, access.size(), false);
            count(frame, index);
            return access.hasData() ? plainBytes(frame, offset, offset + access.size()) : machine.unknown();
        }
        if (access.size() < Slot.BYTES || !slot.isAll(Slot.SPILL)) {
            if (!(spilled instanceof Scalar scalar)) {
                throw StackFault.PARTIAL_FILL.refusal(machine.trace.sourceOf(machine.index()));
            }
            count(frame, index);
            return fillPart(frame, offset, access, scalar);
        }
        if (!access.hasData() && machine.wouldLeak(spilled)) {
            throw StackFault.LEAKS_SPILLED_POINTER.refusal(offset);
        }
        count(frame, index);
        machine.search.noteStackAccess(frame.depth, index);
        return access.hasData() && spilled instanceof Scalar number ? linkToSlot(frame, index, number) : spilled;
    }

    private Scalar linkToSlot(Frame frame, int slot, Scalar spilled) {
        if (!linksFills) {
            return spilled;
        }
        Scalar linked = machine.linked(spilled);
        frame.replace(Frame.FIRST_SLOT + slot, linked);
        return linked;
    }

    private void count(Frame frame, int slot) {
        machine.usage.read(frame, Frame.FIRST_SLOT + slot, true);
    }

    private Value fillPart(Frame frame, int offset, Access access, Scalar spilled) {
        int index = Slot.indexOf(offset);
        Slot slot = frame.slot(index);
        int size = access.size();
        int spilledBytes = slot.run(Slot.BYTES - 1, Slot.SPILL);
        boolean restores = offset % Slot.BYTES == 0 && (anySpill ? size <= spilledBytes : size == spilledBytes);
        if (!restores && (access.hasData() || machine.has(PARTIAL_FILL_ALWAYS_CHECKED))) {
            checkReadable(slot, offset, size, true);
        }
        if (!access.hasData() || (!restores && !machine.has(ZEROS_ARE_SPILLED))) {
            return machine.unknown();
        }
        if (restores || (spilled.isNull() && slot.run(Slot.byteOf(offset), Slot.SPILL) >= size)) {
            machine.search.noteStackAccess(frame.depth, index);
            if (!restores) {
                return zeroFor(access);
            }
            if (anySpill && !spilled.bounds().fitsInBits(size * Byte.SIZE)) {
                return machine.unlinked(spilled);
            }
            return size == Integer.BYTES && spilledBytes == size ? linkToSlot(frame, index, spilled) : spilled;
        }
        if (slot.run(Slot.byteOf(offset), Slot.ZERO) >= size) {
            return zeroFor(access);
        }
        return machine.has(SPILLED_ZEROS_READ_AS_ZERO) ? plainBytes(frame, offset, offset + size) : machine.unknown();
    }

    /** Where zeros can be precise from the start, this one is if the number that it replaces was. */
    private Scalar zeroFor(Access access) {
        boolean inherits = !machine.has(ZERO_FILLS_ARE_IMPRECISE)
                && machine.get(access.data()) instanceof Scalar replaced
                && replaced.precise();
        return inherits ? Scalar.of(Bounds.ZERO, true) : machine.number(Bounds.ZERO);
    }

    private void checkReadable(Slot slot, int offset, int size, boolean spilledToo) {
        for (int i = 0; i < size; i++) {
            char kind = slot.kind(Slot.byteOf(offset + i));
            boolean readable = kind == Slot.MISC
                    || kind == Slot.ZERO
                    || (kind == Slot.SPILL && spilledToo)
                    || (kind == Slot.INVALID && machine.allowsPointerLeaks && machine.has(UNWRITTEN_STACK_IS_READABLE));
            if (!readable) {
                throw kind == Slot.POISON
                        ? StackFault.POISONED_BYTE.refusal(offset, i, size)
                        : StackFault.UNWRITTEN_BYTE.refusal(offset, i, size);
            }
        }
    }

    /** Returns what a load finds somewhere among bytes, if it restores no register. */
    Scalar plainBytes(Frame frame, int from, int to) {
        long spilledZeros = 0;
        for (int offset = from; offset < to; offset++) {
            int index = Slot.indexOf(offset);
            touch(index);
            if (isSpilledZero(frame.slot(index), offset) && machine.has(SPILLED_ZEROS_READ_AS_ZERO)) {
                spilledZeros |= 1L << index;
            } else if (frame.slot(index).kind(Slot.byteOf(offset)) != Slot.ZERO) {
                return machine.unknown();
            }
        }
        if (spilledZeros != 0) {
            machine.search.markSlotsPrecise(frame.depth, spilledZeros);
        }
        // The older backtracking cannot follow a zero into the stack, and has marked its source at the store.
        return machine.has(ZERO_FILLS_ARE_IMPRECISE) ? machine.number(Bounds.ZERO) : Scalar.of(Bounds.ZERO, true);
    }

    private static boolean isSpilledZero(Slot slot, int offset) {
        return slot.kind(Slot.byteOf(offset)) == Slot.SPILL
                && slot.content() instanceof Scalar number
                && number.isNull();
    }

    private void touch(int slot) {
        if (machine.has(STACK_READS_ARE_SHOWN)) {
            machine.trace.scratchSlot(slot);
        }
    }
}
