package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ALL_POINTERS_SPILL;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BARRIER_LOOKS_AT_STORED_BYTES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CLONED_DYNPTRS_MAY_BE_OVERWRITTEN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COPIES_KEEP_OWN_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.IMMEDIATES_ARE_SPILLED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_SPILLS_ARE_TRACED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS_ARE_GUARDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS_CUT_LINK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS_LEAVE_REST_UNWRITTEN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_WRITES_OVER_NUMBERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLED_IMMEDIATES_KEEP_SIGN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLS_OF_ANY_NUMBER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VARIABLE_WRITES_KEEP_ZEROS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VARIABLE_WRITES_OF_IMMEDIATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VARIABLE_WRITES_SCRUB_SLOTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZEROS_ARE_SPILLED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.machine.Descendants;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.StackFault;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import org.jspecify.annotations.Nullable;

/**
 * What a store leaves on the stack. Predicts {@code check_stack_write_fixed_off}, {@code check_stack_write_var_off} and
 * {@code destroy_if_dynptr_stack_slot}.
 */
final class StackWrites {
    private final Machine machine;
    private final boolean anySpill;
    private final boolean protectsDynptrs;

    StackWrites(Machine machine) {
        this.machine = machine;
        anySpill = machine.has(SPILLS_OF_ANY_NUMBER);
        protectsDynptrs = machine.has(DYNPTRS_ARE_PROTECTED);
    }

    /** Returns the register or the immediate that is stored, or null for the unknown bytes of a call or an atomic. */
    private @Nullable Value stored(Access access) {
        if (access.hasData()) {
            return machine.get(access.data());
        }
        Instruction insn = machine.instruction();
        return insn.instructionClass() == Opcodes.ST && machine.has(IMMEDIATES_ARE_SPILLED)
                ? Scalar.of(
                        Bounds.of(
                                machine.has(SPILLED_IMMEDIATES_KEEP_SIGN)
                                        ? insn.imm()
                                        : Integer.toUnsignedLong(insn.imm())),
                        false)
                : null;
    }

    Value at(Frame frame, int offset, Access access) {
        int index = Slot.indexOf(offset);
        int size = access.size();
        Value value = stored(access);
        if (!machine.allowsPointerLeaks) {
            guardUnprivileged(frame.slot(index), offset, size, value);
        }
        destroyDynptrAt(frame, index);
        machine.trace.scratchSlot(index);
        if (size == Slot.BYTES) {
            machine.usage.written(frame, Frame.FIRST_SLOT + index);
        }
        if (value instanceof Scalar scalar && offset % Slot.BYTES == 0 && isTracked(scalar, access)) {
            spill(frame, index, size, prepareForSpill(scalar, access));
            if (size < Slot.BYTES && access.hasData() && !machine.has(COPIES_KEEP_OWN_LIVENESS)) {
                machine.usage.moved(machine.frame(), access.data(), frame, Frame.FIRST_SLOT + index);
            }
        } else if (value instanceof Pointer pointer && isSpillable(pointer)) {
            if (size != Slot.BYTES) {
                throw StackFault.PARTIAL_SPILL.refusal(machine.trace.sourceOf(machine.index()));
            }
            if (pointer.is(Region.STACK) && frame.depth != machine.state().depth()) {
                throw StackFault.SPILL_INTO_CALLER.refusal();
            }
            spill(frame, index, size, pointer);
        } else {
            boolean zero = value != null && value.isNull();
            frame.setSlot(
                    index,
                    scrubbed(frame.slot(index)).withKind(Slot.byteOf(offset), size, zero ? Slot.ZERO : Slot.MISC));
            if (zero && access.hasData()) {
                machine.markPrecise(access.data());
            }
        }
        return machine.unknown();
    }

    private boolean isSpillable(Pointer pointer) {
        return switch (pointer.region()) {
            case TRACEPOINT_BUFFER, DYNPTR, INSTRUCTION -> machine.has(ALL_POINTERS_SPILL);
            default -> true;
        };
    }

    private void guardUnprivileged(Slot slot, int offset, int size, @Nullable Value value) {
        if (size != Slot.BYTES
                && slot.spilled() != null
                && (slot.kind(0) == Slot.SPILL || machine.has(NARROW_SPILLS_ARE_GUARDED))
                && (slot.spilledScalar() == null || !machine.has(NARROW_WRITES_OVER_NUMBERS))) {
            throw StackFault.CORRUPTS_SPILL.refusal();
        }
        boolean replacesData = !(value instanceof Pointer);
        for (int i = 0; i < size; i++) {
            char kind = slot.kind(machine.has(BARRIER_LOOKS_AT_STORED_BYTES) ? Slot.byteOf(offset + i) : i);
            replacesData &= kind == Slot.MISC || kind == Slot.ZERO;
        }
        if (!replacesData) {
            machine.speculation.fenceStore(machine.index());
        }
    }

    private boolean isTracked(Scalar scalar, Access access) {
        if (!machine.bpfCapable || (access.size() < Slot.BYTES && !machine.has(NARROW_SPILLS))) {
            return false;
        }
        if (scalar.isNull()) {
            return access.hasData() ? machine.has(ZEROS_ARE_SPILLED) : anySpill;
        }
        return anySpill || !scalar.bounds().equals(Bounds.UNKNOWN);
    }

    private Scalar prepareForSpill(Scalar stored, Access access) {
        if (!access.hasData()) {
            return stored;
        }
        if (machine.instruction().dst() != Instructions.FRAME_POINTER && !machine.has(INDIRECT_SPILLS_ARE_TRACED)) {
            // The older backtracking sees only spills through the frame pointer.
            machine.markPrecise(access.data());
        }
        Scalar scalar = (Scalar) machine.get(access.data());
        if (!scalar.bounds().fitsInBits(access.size() * Byte.SIZE) && machine.has(NARROW_SPILLS_CUT_LINK)) {
            return scalar.with(scalar.link().cutKeepingDelta());
        }
        return anySpill ? machine.linkForCopy(access.data(), scalar) : scalar;
    }

    private void spill(Frame frame, int index, int size, Value value) {
        frame.setSlot(
                index,
                size == Slot.BYTES
                        ? Slot.filled(Slot.SPILL, value)
                        : besideSpill(frame.slot(index))
                                .withKind(Slot.BYTES - 1, size, Slot.SPILL)
                                .with(value));
        machine.search.noteStackAccess(frame.depth, index);
    }

    private Slot besideSpill(Slot slot) {
        boolean keepsZeros = machine.has(ZEROS_ARE_SPILLED);
        Slot rest = slot.asMisc(keepsZeros);
        if (keepsZeros && !machine.allowsPointerLeaks && !machine.has(NARROW_SPILLS_LEAVE_REST_UNWRITTEN)) {
            for (int which = 0; which < Slot.BYTES; which++) {
                rest = rest.kind(which) == Slot.INVALID ? rest.withKind(which, 1, Slot.MISC) : rest;
            }
        }
        return rest;
    }

    /** Whatever a slot held as a whole is lost when part of it is overwritten. */
    private Slot scrubbed(Slot slot) {
        if (!protectsDynptrs && slot.content() instanceof Content.DynptrHalf) {
            return slot;
        }
        return (slot.holdsPlainBytes() ? slot : slot.asMisc(false)).with(NotInit.NOT_INIT);
    }

    /** A store at a variable offset may have hit any byte in its range, or missed it. */
    Value somewhere(Frame frame, Access access) {
        int from = access.offset() + (int) access.variable().smin();
        int to = access.offset() + (int) access.variable().smax() + access.size();
        Value value = stored(access);
        boolean keepsSpilledZeros = machine.has(VARIABLE_WRITES_KEEP_ZEROS);
        boolean zero =
                value != null && value.isNull() && (access.hasData() || machine.has(VARIABLE_WRITES_OF_IMMEDIATES));
        for (int offset = from; offset < to; offset++) {
            destroyDynptrAt(frame, Slot.indexOf(offset));
        }
        boolean reliesOnZero = false;
        for (int offset = from; offset < to; offset++) {
            int index = Slot.indexOf(offset);
            Slot slot = frame.slot(index);
            char kind = slot.kind(Slot.byteOf(offset));
            machine.trace.scratchSlot(index);
            if (!machine.allowsPointerLeaks && kind != Slot.MISC && kind != Slot.ZERO) {
                throw StackFault.MAY_CORRUPT_SPILL.refusal(machine.index(), offset);
            }
            Scalar spilled = slot.spilledScalar();
            if (zero && keepsSpilledZeros && kind == Slot.SPILL && spilled != null && spilled.isNull()) {
                reliesOnZero = true;
                continue;
            }
            if (machine.has(VARIABLE_WRITES_SCRUB_SLOTS)) {
                slot = scrubbed(slot);
            } else if (slot.content() instanceof Value lost && !(lost instanceof NotInit)) {
                slot = slot.with(new NotInit(lost));
            }
            boolean staysZero = zero && slot.kind(Slot.byteOf(offset)) == Slot.ZERO;
            reliesOnZero |= staysZero;
            frame.setSlot(index, slot.withKind(Slot.byteOf(offset), 1, staysZero ? Slot.ZERO : Slot.MISC));
        }
        if (reliesOnZero && access.hasData()) {
            machine.markPrecise(access.data());
        }
        return machine.unknown();
    }

    private void destroyDynptrAt(Frame frame, int index) {
        if (!protectsDynptrs
                || frame.slot(index).kind(0) != Slot.DYNPTR
                || !(frame.slot(index).content() instanceof Content.DynptrHalf half)) {
            return;
        }
        if (half.kind().isReferenced() && !(hasClone(frame, half) && machine.has(CLONED_DYNPTRS_MAY_BE_OVERWRITTEN))) {
            throw StackObjectFault.OVERWRITES_REFERENCED_DYNPTR.refusal();
        }
        int first = half.first() ? index : index + 1;
        for (int slot = first - 1; slot <= first; slot++) {
            frame.setSlot(slot, Slot.EMPTY);
            machine.trace.scratchSlot(slot);
            machine.usage.written(frame, Frame.FIRST_SLOT + slot);
        }
        if (machine.has(REFERENCES_HAVE_PARENTS)) {
            Descendants.end(machine, half.id());
            return;
        }
        machine.state()
                .replacePointers(pointer -> pointer.qualifiers().isAtMost(NULLABLE)
                                && pointer.target() instanceof Target.InMemory slice
                                && slice.dynptr() == half.id()
                        ? machine.invalidated()
                        : pointer);
    }

    /** Older kernels look for one in the dynptr's own frame alone. */
    private boolean hasClone(Frame home, Content.DynptrHalf dynptr) {
        for (int depth = 0; depth <= machine.state().depth(); depth++) {
            Frame frame = machine.state().frame(depth);
            for (int slot = 0; slot < frame.slots(); slot++) {
                if (frame.slot(slot).content() instanceof Content.DynptrHalf other
                        && other.reference() == dynptr.reference()
                        && other.id() != dynptr.id()
                        && (depth == home.depth || machine.has(REFERENCES_HAVE_PARENTS))) {
                    return true;
                }
            }
        }
        return false;
    }
}
