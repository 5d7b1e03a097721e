package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.STACK_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.UNINITIALIZED_STACK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FAST_CALLS_CHECK_ALL_ACCESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPERS_MAY_OVERWRITE_DYNPTRS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPERS_OVERWRITE_SPILLED_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPERS_READ_OR_WRITE_STACK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPERS_SEE_SPILLED_BYTES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_END_IS_EXCLUSIVE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_GROWS_ON_ANY_ACCESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNWRITTEN_STACK_IS_READABLE;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.StackFault;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import org.jspecify.annotations.Nullable;

/**
 * Where on the stack an access may go, and what a call or a variable offset may read there. Predicts
 * {@code check_stack_access_within_bounds}, {@code check_stack_range_initialized} and {@code check_stack_read_var_off}.
 */
final class Stack {

    private final Machine machine;
    private final StackReads reads;
    private final StackWrites writes;
    private final boolean growsFreely;

    private enum Touch {
        READS,
        MAY_READ,
        OVERWRITES
    }

    Stack(Machine machine) {
        this.machine = machine;
        reads = new StackReads(machine);
        writes = new StackWrites(machine);
        growsFreely = machine.has(STACK_GROWS_ON_ANY_ACCESS);
    }

    Value access(Access access) {
        Frame frame = reach(access, access.write() ? Phrase.WRITE_TO : Phrase.READ_FROM, access.write());
        int lowest = access.offset() + (int) access.variable().smin();
        boolean fixed = access.variable().isConstant();
        if (!growsFreely) {
            // Such a kernel leaves the variable part of the offset out of the depth.
            noteDepth(frame, -access.offset());
            grow(frame, lowest);
        }
        if (!machine.has(FAST_CALLS_CHECK_ALL_ACCESS)) {
            machine.code
                    .fastCalls()
                    .touch(
                            fixed && !access.write() ? machine.frame().subprogram : frame.subprogram,
                            machine.index(),
                            lowest);
        }
        if (fixed) {
            int offset = access.offset() + (int) access.variable().constant();
            return access.write() ? writes.at(frame, offset, access) : reads.at(frame, offset, access);
        }
        if (access.write()) {
            return writes.somewhere(frame, access);
        }
        if (!access.hasData()) {
            throw StackFault.VARIABLE_OFFSET_WITHOUT_DATA.refusal(
                    access.variable().tnum(), access.offset(), access.size());
        }
        checkRange(frame, access, Phrase.NOTHING, Touch.READS, null);
        return reads.plainBytes(
                frame, lowest, access.offset() + (int) access.variable().smax() + access.size());
    }

    /** Checks stack that is passed to a call. If the call will fill it, it need not be written yet. */
    void passToCall(Access access, boolean mayBeEmpty, @Nullable RawMode rawMode) {
        if (access.size() == 0 && !mayBeEmpty) {
            throw StackFault.EMPTY_READ.refusal();
        }
        if (machine.has(HELPERS_READ_OR_WRITE_STACK)) {
            checkRange(
                    reach(access, access.write() ? Phrase.WRITE_TO : Phrase.READ_FROM, access.write()),
                    access,
                    Phrase.NOTHING,
                    access.write() ? Touch.OVERWRITES : Touch.READS,
                    rawMode);
        } else {
            checkRange(
                    reach(access, Phrase.INDIRECT_ACCESS_TO, true), access, Phrase.INDIRECT, Touch.OVERWRITES, rawMode);
        }
    }

    /** Checks stack that a callee may read by its type, though its code may show that it does not. */
    void offerToCall(Access access) {
        checkRange(reach(access, Phrase.READ_FROM, false), access, Phrase.NOTHING, Touch.MAY_READ, null);
    }

    /** Checks that an access lies within its frame, grows the frame to hold it, and returns the frame. */
    private Frame reach(Access access, Phrase verb, boolean mayGrow) {
        Frame frame = machine.state().frame(access.pointer().frame());
        Bounds variable = access.variable();
        boolean fixed = variable.isConstant();
        if (!fixed && (variable.smax() >= Limits.MAX_OFFSET || variable.smin() <= -Limits.MAX_OFFSET)) {
            throw StackFault.UNBOUNDED_OFFSET.refusal(verb, access.register());
        }
        long lowest = (fixed ? variable.constant() : variable.smin()) + access.offset();
        long end = (fixed ? variable.constant() : variable.smax()) + access.offset() + access.size();
        int floor = mayGrow || (machine.allowsPointerLeaks && growsFreely)
                ? -Limits.MAX_STACK_BYTES
                : -frame.slots() * Slot.BYTES;
        int errno = lowest < floor || lowest >= 0 ? Errno.EACCES : errnoOfEnd(end, access.size());
        if (errno != 0) {
            Refusal outside = fixed
                    ? StackFault.OUTSIDE_FRAME.refusal(
                            verb,
                            access.register(),
                            machine.has(FOLDED_OFFSETS) ? lowest : access.offset(),
                            access.size())
                    : StackFault.MAY_BE_OUTSIDE_FRAME.refusal(
                            verb, access.register(), variable.tnum(), access.size(), access.offset());
            boolean justUnwritten = errno == Errno.EACCES && lowest >= -Limits.MAX_STACK_BYTES && lowest < 0;
            throw outside.withErrno(errno).withKind(justUnwritten ? UNINITIALIZED_STACK : STACK_ACCESS);
        }
        if (access.size() != 0 && machine.has(FAST_CALLS_CHECK_ALL_ACCESS)) {
            machine.code.fastCalls().touch(frame.subprogram, machine.index(), (int) lowest);
        }
        if (growsFreely && grow(frame, (int) lowest)) {
            noteDepth(frame, frame.slots() * Slot.BYTES);
        }
        return frame;
    }

    private int errnoOfEnd(long end, int size) {
        if (end <= 0) {
            return size < 0 ? Errno.EFAULT : 0;
        }
        return machine.has(STACK_END_IS_EXCLUSIVE) ? Errno.EINVAL : size > 0 ? Errno.EACCES : 0;
    }

    private static boolean grow(Frame frame, int lowest) {
        int slots = Slot.indexOf(lowest) + 1;
        boolean grows = slots > frame.slots();
        if (grows) {
            frame.growTo(slots);
        }
        return grows;
    }

    private void noteDepth(Frame frame, int bytes) {
        Subprogram subprogram = machine.code.subprograms().get(frame.subprogram);
        subprogram.stackDepth = Math.max(subprogram.stackDepth, bytes);
    }

    private void checkRange(Frame frame, Access access, Phrase how, Touch touch, @Nullable RawMode rawMode) {
        Bounds variable = access.variable();
        boolean fixed = variable.isConstant();
        if (!fixed && !machine.allowsPointerLeaks) {
            throw StackFault.VARIABLE_OFFSET_NEEDS_PERFMON.refusal(
                    access.register(), how, access.variable().tnum());
        }
        int lowest = access.offset() + (int) (fixed ? variable.constant() : variable.smin());
        int end = access.offset() + (int) (fixed ? variable.constant() : variable.smax()) + access.size();
        if (fixed && rawMode != null && rawMode.wanted) {
            for (int offset = lowest; offset < end && machine.has(DYNPTRS_ARE_PROTECTED); offset++) {
                if (Slot.indexOf(offset) < frame.slots()
                        && frame.slot(Slot.indexOf(offset)).kind(Slot.byteOf(offset)) == Slot.DYNPTR
                        && !machine.has(HELPERS_MAY_OVERWRITE_DYNPTRS)) {
                    throw StackObjectFault.HELPER_MAY_OVERWRITE_DYNPTR.refusal(offset);
                }
            }
            rawMode.register = access.register();
            rawMode.size = access.size();
            return;
        }
        int counted = -1;
        for (int offset = lowest; offset < end; offset++) {
            if (Slot.indexOf(offset) >= frame.slots() || !consume(frame, offset, touch)) {
                if (Slot.indexOf(offset) < frame.slots()
                        && frame.slot(Slot.indexOf(offset)).kind(Slot.byteOf(offset)) == Slot.POISON) {
                    throw StackFault.POISONED_RANGE.refusal(access.register(), lowest, offset - lowest, access.size());
                }
                throw fixed
                        ? StackFault.UNWRITTEN_RANGE.refusal(
                                how, access.register(), lowest, offset - lowest, access.size())
                        : StackFault.UNWRITTEN_VARIABLE_RANGE.refusal(
                                how, access.register(), variable.tnum(), offset - lowest, access.size());
            }
            if (Slot.indexOf(offset) != counted) {
                counted = Slot.indexOf(offset);
                machine.usage.read(frame, Frame.FIRST_SLOT + counted, true);
            }
        }
        if (!growsFreely) {
            noteDepth(frame, -lowest);
        }
    }

    /** Tells whether a byte may be read as plain data, and forgets what it held if it may be overwritten. */
    private boolean consume(Frame frame, int offset, Touch touch) {
        boolean overwrites = touch == Touch.OVERWRITES;
        int index = Slot.indexOf(offset);
        Slot slot = frame.slot(index);
        char kind = slot.kind(Slot.byteOf(offset));
        if (kind == Slot.MISC || (kind == Slot.POISON && touch != Touch.READS && slot.spilled() == null)) {
            return true;
        }
        if (kind == Slot.ZERO
                || (kind == Slot.INVALID && machine.allowsPointerLeaks && machine.has(UNWRITTEN_STACK_IS_READABLE))) {
            frame.setSlot(index, overwrites ? slot.withKind(Slot.byteOf(offset), 1, Slot.MISC) : slot);
            return true;
        }
        if (slot.kind() == Slot.SPILL
                && slot.content() instanceof Pointer pointer
                && pointer.is(Region.BTF_ID)
                && !machine.has(HELPERS_OVERWRITE_SPILLED_OBJECTS)) {
            return true;
        }
        boolean spilled = (machine.has(HELPERS_SEE_SPILLED_BYTES) ? kind : slot.kind()) == Slot.SPILL;
        if (!spilled || !(slot.content() instanceof Scalar || machine.allowsPointerLeaks)) {
            return false;
        }
        frame.setSlot(index, overwrites ? slot.asMisc(false).with(machine.unknown()) : slot);
        return true;
    }
}
