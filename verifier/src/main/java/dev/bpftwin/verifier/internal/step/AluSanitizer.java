package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.SANITIZER_TELLS_OPERANDS_APART;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPECULATION_BARRIERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPECULATION_KEEPS_LOW_RANGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SUM_INHERITS_POINTER;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArithmeticFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.Remark;
import org.jspecify.annotations.Nullable;

/**
 * For a caller without CAP_PERFMON, a pointer must stay in bounds even under speculation. The kernel masks what is
 * added to it, which works only for the stack and map values, and only if all paths agree on the mask. Predicts
 * {@code sanitize_ptr_alu}, {@code sanitize_check_bounds} and {@code retrieve_ptr_limit}.
 */
final class AluSanitizer {

    private final Machine machine;
    private final Memory memory;

    AluSanitizer(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    private boolean applies(Instruction insn) {
        return !machine.allowsPointerLeaks
                && insn.hasRegisterOperand()
                && (insn.operation() == Opcodes.ADD || insn.operation() == Opcodes.SUB)
                && !machine.speculation.hasBarrierBefore(machine.index());
    }

    void noteNumbers(Instruction insn) {
        if (applies(insn)) {
            commit(insn, Speculation.Mask.OF_NUMBERS);
        }
    }

    /** Returns the mask so far, with the room that the pointer has before the move as its limit. */
    Speculation.@Nullable Mask before(Instruction insn, Pointer pointer, Bounds step, boolean inPlace) {
        if (!applies(insn)) {
            return null;
        }
        Speculation.Mask mask = null;
        if (!machine.state().speculative()) {
            // Kernels that copy the number first take it for the source when they complain.
            boolean numberIsSource =
                    inPlace || (machine.has(SUM_INHERITS_POINTER) && !machine.has(SANITIZER_TELLS_OPERANDS_APART));
            boolean negative = step.smin() < 0;
            if (!step.isConstant() && negative != (step.smax() < 0)) {
                throw refuse(numberIsSource ? insn.src() : insn.dst(), ArithmeticFault.MIXED_SIGNS);
            }
            if (!pointer.is(Region.STACK) && !pointer.is(Region.MAP_VALUE)) {
                throw refuse(numberIsSource ? insn.dst() : insn.src(), ArithmeticFault.UNMASKABLE_POINTER);
            }
            mask = new Speculation.Mask(true, inPlace, negative, step.isConstant(), room(insn, pointer, negative));
            if (!step.isConstant()) {
                machine.speculation.noteVariableOffset();
            }
        }
        if (!step.isConstant()) {
            boolean blurred = inPlace && !machine.has(SPECULATION_KEEPS_LOW_RANGES);
            speculateMaskedToZero(
                    insn,
                    blurred ? pointer.at(pointer.offset(), pointer.bounds().withoutLowRange()) : pointer);
        }
        return mask;
    }

    private void speculateMaskedToZero(Instruction insn, Pointer unmoved) {
        try {
            State branch = machine.search.fork(machine.index() + 1, Errno.EFAULT);
            branch.markSpeculative();
            branch.top().setRegister(insn.dst(), unmoved);
        } catch (Refusal full) {
            throw full.then(Remark.SPECULATION_NOT_PUSHED, insn.dst())
                    .withErrno(machine.has(SPECULATION_BARRIERS) ? Errno.ENOMEM : Errno.EACCES);
        }
    }

    void after(Instruction insn, Pointer result, Speculation.@Nullable Mask mask) {
        if (!machine.allowsPointerLeaks) {
            checkInBounds(insn.dst(), result);
        }
        if (mask != null) {
            int limit = Math.abs(mask.limit() - room(insn, result, mask.negative()));
            commit(
                    insn,
                    new Speculation.Mask(true, mask.pointerIsDestination(), mask.negative(), mask.constant(), limit));
        }
    }

    private int room(Instruction insn, Pointer pointer, boolean negative) {
        boolean downwards = (insn.operation() == Opcodes.ADD) == negative;
        boolean stack = pointer.is(Region.STACK);
        int position = stack
                ? (int) -pointer.constantOffset()
                : (int) (downwards ? pointer.bounds().smin() : pointer.bounds().umax()) + pointer.offset();
        int size = stack
                ? Limits.MAX_STACK_BYTES + (downwards ? 1 : 0)
                : pointer.map().valueSize();
        if (Integer.compareUnsigned(position, size) >= 0) {
            throw ArithmeticFault.BEYOND_MASK.refusal(insn.dst(), verb(insn)).about(insn.dst());
        }
        return position;
    }

    private void commit(Instruction insn, Speculation.Mask mask) {
        if (!machine.speculation.mask(machine.index(), mask)) {
            throw ArithmeticFault.VARIOUS_MASKS.refusal(insn.dst(), verb(insn)).about(insn.dst());
        }
    }

    private void checkInBounds(int register, Pointer pointer) {
        if (pointer.is(Region.MAP_VALUE)) {
            // The state that some logs show here has the pointer moved.
            Value unmoved = machine.get(register);
            machine.set(register, pointer);
            try {
                memory.mapValues().checkReachable(register, pointer, 1);
            } catch (Refusal refusal) {
                throw refusal.then(Remark.LEAVES_MAP_VALUE, register).about(register);
            } finally {
                machine.set(register, unmoved);
            }
        } else if (pointer.is(Region.STACK)) {
            int offset = (int) pointer.constantOffset();
            if (!pointer.bounds().isConstant()) {
                throw ArithmeticFault.VARIABLE_STACK_POINTER.refusal(
                        register, pointer.bounds().tnum(), offset);
            }
            if (offset >= 0 || offset < -Limits.MAX_STACK_BYTES) {
                throw ArithmeticFault.LEAVES_STACK.refusal(register, offset);
            }
        }
    }

    private static Phrase verb(Instruction insn) {
        return insn.operation() == Opcodes.ADD ? Phrase.ADD : Phrase.SUBTRACT;
    }

    private static Refusal refuse(int register, Fault fault) {
        return fault.refusal(register).about(register);
    }
}
