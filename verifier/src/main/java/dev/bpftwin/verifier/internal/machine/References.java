package dev.bpftwin.verifier.internal.machine;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_SHARE_REFERENCES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LEAKS_CHECKED_IN_MAIN_ONLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LEAKS_NAME_THROW;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RELEASE_HIDES_POINTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STRUCT_OPS_RETURN_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_LEAVE_NO_SECTION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_LEAK_MESSAGES;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import org.jspecify.annotations.Nullable;

/**
 * Takes and gives back what a program holds, and checks that nothing is held where it must not be. Predicts
 * {@code acquire_reference_state}, {@code release_reference}, {@code check_reference_leak} and
 * {@code check_resource_leak}.
 */
public final class References {
    private final Machine machine;

    References(Machine machine) {
        this.machine = machine;
    }

    /** Takes a reference, and returns its id. */
    public int acquire() {
        return acquire(0);
    }

    /** Takes a reference that must be given back before its parent is. */
    public int acquire(int parent) {
        Frame frame = machine.frame();
        int callbackFrame = hasOwnReferences(frame) ? frame.depth : 0;
        Resource reference =
                new Resource(Resource.Kind.REFERENCE, machine.newId(), machine.index(), null, callbackFrame, parent);
        machine.state().acquire(reference);
        return reference.id();
    }

    /** Tells whether a frame is a callback's that must release what it takes, and nothing else. */
    public boolean hasOwnReferences(Frame frame) {
        return frame.isSynchronousCallback()
                && !machine.has(CALLBACKS_SHARE_REFERENCES)
                && machine.has(LEAKS_CHECKED_IN_MAIN_ONLY);
    }

    public boolean isHeld(int id) {
        return machine.state().held().stream().anyMatch(held -> held.id() == id);
    }

    /** Returns the reference that a value could give back, or 0. */
    public int ownedBy(Value value) {
        boolean borrowed = value instanceof Pointer pointer
                && pointer.reference() != 0
                && pointer.reference() != pointer.id()
                && machine.has(REFERENCES_HAVE_PARENTS);
        return borrowed ? 0 : value.reference();
    }

    /** Returns a pointer as the owner of a reference, or if that is 0 as one that has handed its own over. */
    public Pointer owning(Pointer pointer, int reference) {
        Pointer owner = pointer.withReference(reference);
        return reference != pointer.reference() && machine.has(REFERENCES_HAVE_PARENTS)
                ? owner.withId(reference)
                : owner;
    }

    /** Gives a reference back, and ends the pointers that relied on it. Returns false if it is not the caller's. */
    public boolean release(int id) {
        boolean released = forget(machine.state(), id);
        if (released && machine.has(REFERENCES_HAVE_PARENTS)) {
            Descendants.end(machine, id);
        } else if (released) {
            Value gone = machine.has(RELEASE_HIDES_POINTERS) ? machine.invalidated() : machine.unknown();
            machine.state().replacePointers(pointer -> pointer.reference() == id ? gone : pointer);
        }
        return released;
    }

    /** Gives a reference back, and leaves the pointers. Returns false if it is not the caller's. */
    public boolean forget(State state, int id) {
        for (Resource held : state.held()) {
            if (held.kind() == Resource.Kind.REFERENCE && held.id() == id) {
                if (hasOwnReferences(state.top()) && held.callbackFrame() != state.depth()) {
                    return false;
                }
                state.release(held, machine.has(REFERENCES_OF_STATE));
                return true;
            }
        }
        return false;
    }

    /** Checks what is held at a tail call or a legacy packet load, either of which may end the program. */
    public void checkBeforeLeaving(Phrase what) {
        checkLock(what);
        checkReferences(false, Remark.WOULD_LEAK, what);
        if (what != Phrase.TAIL_CALL || machine.has(TAIL_CALLS_LEAVE_NO_SECTION)) {
            checkSections(what);
        }
    }

    public void checkAtLdAbs() {
        Phrase what = Phrase.LD_ABS;
        if (!machine.has(UNIFORM_LEAK_MESSAGES)) {
            checkReferences(false, Remark.MIXED_WITH_REFERENCES, what);
        }
        checkBeforeLeaving(what);
    }

    /** Checks what is held at an exit instruction, or when an exception is thrown. */
    public void checkAtExit(boolean throwing) {
        State state = machine.state();
        if (machine.has(UNIFORM_LEAK_MESSAGES)) {
            Phrase what = throwing && machine.has(LEAKS_NAME_THROW) ? Phrase.THROW : Phrase.MAIN_EXIT;
            boolean leaves = state.depth() == 0 || (throwing && machine.has(LEAKS_NAME_THROW));
            if (leaves) {
                checkLock(what);
            }
            checkReferences(throwing, Remark.WOULD_LEAK, what);
            if (leaves) {
                checkSections(what);
            }
            return;
        }
        if (throwing && machine.has(LEAKS_NAME_THROW)) {
            checkLock(Phrase.THROW);
            checkSections(Phrase.THROW);
        } else if (state.depth() == 0
                || (!machine.has(CALLS_UNDER_LOCK) && state.top().callback != CallbackKind.RBTREE_ADD)) {
            checkAllClosed(state);
        }
        Refusal leaks = leaks(throwing);
        if (leaks != null) {
            throw leaks;
        }
    }

    private static void checkAllClosed(State state) {
        if (state.holdsLock()) {
            throw ResourceFault.UNLOCK_MISSING.refusal();
        }
        if (state.inRcuSection()) {
            throw ResourceFault.RCU_UNLOCK_MISSING.refusal();
        }
        if (state.preemptionDisabled() > 0) {
            throw state.preemptionDisabled() == 1
                    ? ResourceFault.PREEMPT_ENABLE_MISSING.refusal()
                    : ResourceFault.PREEMPT_ENABLES_MISSING.refusal(state.preemptionDisabled());
        }
    }

    private void checkLock(Phrase what) {
        outside(machine.state().holdsLock(), ResourceFault.LEAVES_LOCK, what);
    }

    private void checkSections(Phrase what) {
        outside(machine.state().activeIrq() != null, ResourceFault.LEAVES_IRQ_SECTION, what);
        outside(machine.state().inRcuSection(), ResourceFault.LEAVES_RCU_SECTION, what);
        outside(machine.state().preemptionDisabled() > 0, ResourceFault.LEAVES_PREEMPT_SECTION, what);
    }

    private static void outside(boolean inside, Fault fault, Phrase what) {
        if (inside) {
            throw fault.refusal(what);
        }
    }

    private void checkReferences(boolean throwing, Remark consequence, Phrase what) {
        Refusal leaks = leaks(throwing);
        if (leaks != null) {
            throw leaks.then(consequence, what);
        }
    }

    private @Nullable Refusal leaks(boolean throwing) {
        Refusal leaks = null;
        for (Resource held : machine.state().held()) {
            if (held.kind() == Resource.Kind.REFERENCE && (throwing || isDueNow(held))) {
                leaks = leaks == null
                        ? ResourceFault.UNRELEASED.refusal(held.id(), held.acquiredAt())
                        : leaks.then(ResourceFault.UNRELEASED, held.id(), held.acquiredAt());
            }
        }
        return leaks;
    }

    private boolean atExit() {
        return machine.instruction().code() == (Opcodes.JMP | Opcodes.EXIT);
    }

    private boolean isDueNow(Resource reference) {
        Frame frame = machine.frame();
        if (!machine.has(CALLBACKS_SHARE_REFERENCES)) {
            return hasOwnReferences(frame)
                    ? reference.callbackFrame() == frame.depth
                    : frame.depth == 0 || (!atExit() && !machine.has(LEAKS_CHECKED_IN_MAIN_ONLY));
        }
        boolean returned = machine.program.effectiveType() == ProgramType.STRUCT_OPS
                && ownedBy(machine.get(0)) == reference.id()
                && machine.has(STRUCT_OPS_RETURN_OBJECTS);
        return frame.depth == 0 && !returned;
    }
}
