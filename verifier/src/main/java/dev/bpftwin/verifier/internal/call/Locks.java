package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ATOMIC_SECTIONS_PROTECT_RCU;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_SHARE_REFERENCES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCKS_KNOW_THEIR_OWNER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNLOCK_ENDS_RCU_PROTECTION;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import java.util.Objects;

/**
 * Spin locks, resilient locks, and sections with interrupts off. Predicts {@code process_spin_lock} and
 * {@code process_irq_flag}.
 */
final class Locks {
    private static final Phrase FLAGS = Phrase.IRQ_FLAG;

    private final Machine machine;
    private final StackObjects stack;

    Locks(Machine machine, StackObjects stack) {
        this.machine = machine;
        this.stack = stack;
    }

    /** A lock is known by the id of the pointer to it, within its map or its program's types. */
    static Object ownerOf(Pointer pointer) {
        return pointer.is(Region.MAP_VALUE) ? pointer.map() : pointer.type().btf();
    }

    void lockOrUnlock(Call call, int register) {
        boolean resilient = call.kfunc != null;
        if (!resilient && GraphObjects.isInTreeCallback(machine)) {
            throw ResourceFault.LOCK_IN_COMPARATOR.refusal();
        }
        Pointer pointer = (Pointer) machine.get(register);
        FieldKind field = resilient ? FieldKind.RESILIENT_LOCK : FieldKind.SPIN_LOCK;
        FieldArguments.requirePresent(machine, register, field);
        FieldArguments.requireAt(machine, pointer, field);
        Resource.Kind kind = switch (call.special) {
            case RES_SPIN_LOCK, RES_SPIN_UNLOCK -> Resource.Kind.RESILIENT_LOCK;
            case RES_SPIN_LOCK_IRQSAVE, RES_SPIN_UNLOCK_IRQRESTORE -> Resource.Kind.RESILIENT_LOCK_IRQ;
            default -> Resource.Kind.SPIN_LOCK;
        };
        Object owner = machine.has(LOCKS_KNOW_THEIR_OWNER) ? ownerOf(pointer) : kind;
        if (call.helper == Helper.SPIN_LOCK || call.special.takesResilientLock()) {
            lock(new Resource(kind, pointer.id(), machine.index(), owner), owner);
        } else {
            unlock(kind, pointer.id(), owner, resilient ? Phrase.RESILIENT_UNLOCK : Phrase.UNLOCK);
        }
    }

    private void lock(Resource lock, Object owner) {
        State state = machine.state();
        // A second plain lock never gets here: no helper but the unlock may be called while a lock is held.
        if (state.locks().stream()
                .anyMatch(held -> held.kind() != Resource.Kind.SPIN_LOCK && held.isLockOf(lock.id(), owner))) {
            throw FieldArguments.refuse(machine, ResourceFault.LOCKED_TWICE);
        }
        if (lock.id() == 0 && !machine.has(LOCKS_KNOW_THEIR_OWNER)) {
            return;
        }
        state.lock(lock);
        if (machine.has(CALLBACKS_SHARE_REFERENCES)) {
            state.acquire(lock);
        }
    }

    private void unlock(Resource.Kind kind, int id, Object owner, Phrase name) {
        State state = machine.state();
        if (!state.holdsLock()) {
            throw FieldArguments.refuse(machine, ResourceFault.NOT_LOCKED, name);
        }
        Resource lock = state.locks().stream()
                .filter(held -> held.kind() == kind && held.isLockOf(id, owner))
                .findFirst()
                .orElseThrow(() -> FieldArguments.refuse(machine, ResourceFault.UNLOCKS_OTHER_LOCK, name));
        if (!state.locks().get(state.locks().size() - 1).isLockOf(id, owner)) {
            throw FieldArguments.refuse(machine, ResourceFault.UNLOCKS_OUT_OF_ORDER, name);
        }
        state.unlock(lock);
        if (machine.has(CALLBACKS_SHARE_REFERENCES)) {
            state.release(lock, machine.has(REFERENCES_OF_STATE));
        }
        boolean lapses = !machine.isRcuProtected() && machine.has(UNLOCK_ENDS_RCU_PROTECTION);
        // The order decides whether a shared node stays as an untrusted pointer.
        boolean nodesFirst = !lapses || machine.has(ATOMIC_SECTIONS_PROTECT_RCU);
        if (nodesFirst) {
            endNodes();
        }
        if (lapses) {
            CriticalSections.endRcuProtection(machine);
            endNodes();
        }
    }

    private void endNodes() {
        machine.state().replacePointers(pointer -> pointer.isNonOwning() ? machine.invalidated() : pointer);
    }

    void saveOrRestoreIrq(Call call, int register) {
        boolean byLock = call.special.isResilientLockOperation();
        int slot = stack.locate(register, FLAGS, 1);
        if (call.special == SpecialKfunc.LOCAL_IRQ_SAVE || call.special.takesResilientLock()) {
            if (!stack.isFreeOf(Slot.IRQ_FLAG, register, slot, 1)) {
                throw FieldArguments.refuse(machine, StackObjectFault.IRQ_FLAG_IN_USE, register);
            }
            int claimed = stack.claim(register, FLAGS, 1);
            Resource section = new Resource(Resource.Kind.IRQ, machine.newId(), machine.index(), null);
            machine.state().acquire(section);
            stack.frame(register)
                    .setSlot(claimed, Slot.filled(Slot.IRQ_FLAG, new Content.IrqFlag(byLock, section.id())));
            return;
        }
        Frame frame = stack.frame(register);
        if (slot < 0
                || !frame.slot(slot).isAll(Slot.IRQ_FLAG)
                || !(frame.slot(slot).content() instanceof Content.IrqFlag flags)) {
            throw FieldArguments.refuse(machine, StackObjectFault.IRQ_FLAG_UNINITIALIZED, register);
        }
        stack.read(frame, slot, 1, true);
        if (flags.byLock() != byLock) {
            throw FieldArguments.refuse(
                    machine,
                    byLock ? StackObjectFault.IRQ_RESTORED_BY_LOCK : StackObjectFault.IRQ_RESTORED_WITHOUT_LOCK);
        }
        Resource latest = Objects.requireNonNull(machine.state().activeIrq());
        if (latest.id() != flags.reference()) {
            throw StackObjectFault.IRQ_RESTORED_OUT_OF_ORDER.refusal(latest.id(), latest.acquiredAt());
        }
        machine.state().release(latest, true);
        stack.erase(frame, slot, 1);
        CriticalSections.afterAtomicSection(machine);
    }
}
