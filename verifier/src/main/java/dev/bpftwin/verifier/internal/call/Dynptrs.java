package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_DYNPTRS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_DYNPTRS_MAY_CHANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTR_PARAMETERS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTR_USE_IS_SHOWN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import org.jspecify.annotations.Nullable;

/**
 * The life of a dynptr: two stack slots that a call initialises, or a constant one that a callback is handed. Predicts
 * {@code process_dynptr_func}, {@code mark_stack_slots_dynptr} and {@code unmark_stack_slots_dynptr}.
 */
final class Dynptrs {
    private static final int SLOTS = 2;
    private static final Phrase NAME = Phrase.DYNPTR;

    private final Machine machine;
    private final StackObjects stack;
    private final boolean isProtected;

    Dynptrs(Machine machine, StackObjects stack) {
        this.machine = machine;
        this.stack = stack;
        isProtected = machine.has(DYNPTRS_ARE_PROTECTED);
    }

    /** Checks an argument that the call initialises, or else reads and perhaps changes. */
    void pass(Call call, int register, Argument argument) {
        requireDynptrPointer(register);
        if (!argument.has(Use.UNINITIALIZED)) {
            call.dynptr = use(register, argument);
            return;
        }
        Value value = machine.get(register);
        if (value.is(Region.DYNPTR) && !machine.has(CONSTANT_DYNPTRS)) {
            return;
        }
        if (value.is(Region.DYNPTR) && argument.has(Use.READ_ONLY) && !machine.has(CONSTANT_DYNPTRS_MAY_CHANGE)) {
            throw VerifierBug.DYNPTR_FLAGS.refusal();
        }
        int first = value.is(Region.DYNPTR) ? StackObjects.MISPLACED : stack.locate(register, NAME, SLOTS);
        if (isProtected ? first == StackObjects.MISPLACED : !stack.isFreeOf(Slot.DYNPTR, register, first, SLOTS)) {
            throw StackObjectFault.DYNPTR_IN_USE.refusal();
        }
        if (isProtected) {
            initialise(call, register, argument);
        } else {
            call.pendingDynptr = register;
        }
    }

    private void requireDynptrPointer(int register) {
        if (!machine.get(register).is(Region.STACK) && !machine.get(register).is(Region.DYNPTR)) {
            throw StackObjectFault.NOT_A_DYNPTR.refusal(register);
        }
    }

    void initialise(Call call, int register, Argument argument) {
        int first = stack.claim(register, NAME, SLOTS);
        DynptrKind kind = argument.dynptr();
        if (kind == null) {
            throw Refusal.silent(RejectionKind.DYNPTR, Errno.EINVAL);
        }
        boolean referenceFirst = machine.has(REFERENCES_HAVE_PARENTS);
        int id = isProtected && !referenceFirst ? machine.newId() : 0;
        int reference = referenceOfNew(call, kind);
        id = referenceFirst ? machine.newId() : id;
        Frame frame = stack.frame(register);
        frame.setSlot(first, Slot.filled(Slot.DYNPTR, new Content.DynptrHalf(kind, true, id, reference)));
        frame.setSlot(first - 1, Slot.filled(Slot.DYNPTR, new Content.DynptrHalf(kind, false, id, reference)));
    }

    /** A clone shares its original's reference, so that releasing either ends both. */
    private int referenceOfNew(Call call, DynptrKind kind) {
        if (call.special == SpecialKfunc.DYNPTR_CLONE) {
            return call.requireDynptr().reference();
        }
        int parent = call.reference != 0 && machine.has(REFERENCES_HAVE_PARENTS) ? call.reference : 0;
        return kind.isReferenced() ? machine.references.acquire(parent) : parent;
    }

    /** Returns a pointer to some of a dynptr's bytes, which ends with the dynptr. */
    static Pointer slice(Machine machine, Content.DynptrHalf dynptr, int size) {
        return machine.has(REFERENCES_HAVE_PARENTS)
                ? Pointer.toMemory(size).withReference(dynptr.id())
                : Pointer.to(Region.MEMORY, new Target.InMemory(size, dynptr.id()));
    }

    /** Checks an initialised dynptr, and returns it. */
    Content.DynptrHalf use(int register, Argument argument) {
        if (machine.has(DYNPTR_PARAMETERS_ARE_CHECKED)) {
            requireDynptrPointer(register);
        }
        Value value = machine.get(register);
        Content.DynptrHalf dynptr;
        if (value instanceof Pointer pointer && pointer.target() instanceof Target.InDynptr constant) {
            dynptr = new Content.DynptrHalf(constant.kind(), true, pointer.id(), pointer.reference());
            if (!machine.has(CONSTANT_DYNPTRS)) {
                return dynptr;
            }
            if (argument.has(Use.RELEASED) && machine.has(CONSTANT_DYNPTRS_MAY_CHANGE)) {
                throw StackObjectFault.RELEASES_CONST_DYNPTR.refusal();
            }
            if (!argument.has(Use.READ_ONLY) && !machine.has(CONSTANT_DYNPTRS_MAY_CHANGE)) {
                throw StackObjectFault.CHANGES_CONST_DYNPTR.refusal();
            }
        } else {
            dynptr = onStack(register);
        }
        if (dynptr == null) {
            throw StackObjectFault.DYNPTR_UNINITIALIZED.refusal(register);
        }
        DynptrKind wanted = argument.dynptr();
        if (wanted != null && wanted != dynptr.kind()) {
            throw StackObjectFault.WRONG_DYNPTR_KIND.refusal(wanted, register);
        }
        if (isProtected && !value.is(Region.DYNPTR)) {
            stack.read(
                    stack.frame(register),
                    stack.locate(register, NAME, SLOTS),
                    SLOTS,
                    machine.has(DYNPTR_USE_IS_SHOWN));
        }
        return dynptr;
    }

    /** Returns the whole dynptr that a stack pointer points at, if there is one. */
    Content.@Nullable DynptrHalf onStack(int register) {
        int first = stack.locate(register, NAME, SLOTS);
        Frame frame = stack.frame(register);
        return first >= 0
                        && frame.slot(first).isAll(Slot.DYNPTR)
                        && frame.slot(first - 1).isAll(Slot.DYNPTR)
                        && frame.slot(first).content() instanceof Content.DynptrHalf half
                        && half.first()
                ? half
                : null;
    }

    /** Newer kernels leave this to the check of its kind. */
    void checkReleasable(int register) {
        if (machine.has(REFERENCES_HAVE_PARENTS)) {
            return;
        }
        boolean onStack = machine.get(register).is(Region.STACK);
        if (!onStack && machine.has(CONSTANT_DYNPTRS)) {
            throw StackObjectFault.RELEASES_CONST_DYNPTR.refusal();
        }
        int first = onStack ? stack.locate(register, NAME, SLOTS) : StackObjects.MISPLACED;
        if (first < 0 || stack.frame(register).slot(first).content().reference() == 0) {
            throw StackObjectFault.DYNPTR_NOT_REFERENCED.refusal(register);
        }
    }

    /** Ends a referenced dynptr, with its slices and its clones. Older kernels miss the clones in other frames. */
    void release(int register, Content.DynptrHalf dynptr) {
        machine.references.release(dynptr.reference());
        Frame frame = stack.frame(register);
        for (int slot = 1; slot < frame.slots(); slot++) {
            if (frame.slot(slot).content() instanceof Content.DynptrHalf half
                    && half.first()
                    && half.reference() == dynptr.reference()) {
                stack.erase(frame, slot, SLOTS);
            }
        }
    }
}
