package dev.bpftwin.verifier.internal.machine;

import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.REFERENCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_UNDER_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LEAKS_NAME_THROW;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_LEAK_MESSAGES;

import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Takes and gives back what a program holds, and checks that nothing is held where it must not be. */
public final class References {
    private final Machine machine;

    References(Machine machine) {
        this.machine = machine;
    }

    /** Takes a reference, and returns its id. */
    public int acquire() {
        Frame frame = machine.frame();
        int callbackFrame = frame.isSynchronousCallback() && !machine.has(REFERENCES_OF_STATE) ? frame.depth : 0;
        Resource reference = new Resource(Resource.Kind.REFERENCE, machine.newId(), machine.index, null, callbackFrame);
        machine.state.held = plus(machine.state.held, reference);
        return reference.id();
    }

    public boolean isHeld(int id) {
        return machine.state.held.stream().anyMatch(held -> held.id() == id);
    }

    /** Gives a reference back, and ends the pointers that relied on it. Returns false if it is not the caller's. */
    public boolean release(int id) {
        boolean released = forget(machine.state, id);
        if (released) {
            machine.state.replacePointers(pointer -> pointer.reference() == id ? machine.invalidated() : pointer);
        }
        return released;
    }

    /** Gives a reference back, and leaves the pointers. Returns false if it is not the caller's. */
    public boolean forget(State state, int id) {
        boolean ofState = machine.has(REFERENCES_OF_STATE);
        List<Resource> rest = new ArrayList<>(state.held);
        for (int i = 0; i < rest.size(); i++) {
            Resource held = rest.get(i);
            if (held.kind() == Resource.Kind.REFERENCE && held.id() == id) {
                if (!ofState && state.top().isSynchronousCallback() && held.callbackFrame() != state.depth()) {
                    return false;
                }
                // Older kernels fill the gap with the last entry, and the log shows the order.
                int gap = ofState ? i : rest.size() - 1;
                Collections.swap(rest, i, gap);
                rest.remove(gap);
                state.held = rest;
                return true;
            }
        }
        return false;
    }

    public static List<Resource> plus(List<Resource> list, Resource more) {
        List<Resource> longer = new ArrayList<>(list);
        longer.add(more);
        return longer;
    }

    public static List<Resource> minus(List<Resource> list, Resource less) {
        List<Resource> shorter = new ArrayList<>(list);
        shorter.remove(less);
        return shorter;
    }

    /** Checks what is held at a tail call or a legacy packet load, either of which may end the program. */
    public void checkBeforeLeaving(String what) {
        checkLock(what);
        checkReferences(false, what + " would lead to reference leak\n");
        checkSections(what);
    }

    public void checkAtLdAbs() {
        String what = "BPF_LD_[ABS|IND]";
        if (!machine.has(UNIFORM_LEAK_MESSAGES)) {
            checkReferences(false, what + " cannot be mixed with socket references\n");
        }
        checkBeforeLeaving(what);
    }

    /** Checks what is held at an exit instruction, or when an exception is thrown. */
    public void checkAtExit(boolean throwing) {
        State state = machine.state;
        if (machine.has(UNIFORM_LEAK_MESSAGES)) {
            String what = throwing && machine.has(LEAKS_NAME_THROW) ? "bpf_throw" : "BPF_EXIT instruction in main prog";
            boolean leaves = state.depth() == 0 || (throwing && machine.has(LEAKS_NAME_THROW));
            if (leaves) {
                checkLock(what);
            }
            checkReferences(throwing, what + " would lead to reference leak\n");
            if (leaves) {
                checkSections(what);
            }
            return;
        }
        if (throwing && machine.has(LEAKS_NAME_THROW)) {
            checkLock("bpf_throw");
            checkSections("bpf_throw");
        } else if (state.depth() == 0 || !machine.has(CALLS_UNDER_LOCK)) {
            missing(state.holdsLock(), "bpf_spin_unlock is");
            missing(state.inRcuSection, "bpf_rcu_read_unlock is");
            int count = state.preemptionDisabled;
            missing(count > 0, count + " bpf_preempt_enable" + (count == 1 ? " is" : "(s) are"));
        }
        checkReferences(throwing, "");
    }

    private static void missing(boolean applies, String what) {
        if (applies) {
            throw Refusal.invalid(LOCKING, "%s missing\n", what);
        }
    }

    private void checkLock(String what) {
        outside(machine.state.holdsLock(), what, "bpf_spin_lock");
    }

    private void checkSections(String what) {
        outside(machine.state.activeIrq() != null, what, "bpf_local_irq_save");
        outside(machine.state.inRcuSection, what, "bpf_rcu_read_lock");
        outside(machine.state.preemptionDisabled > 0, what, "bpf_preempt_disable");
    }

    private static void outside(boolean inside, String what, String opener) {
        if (inside) {
            throw Refusal.invalid(LOCKING, "%s cannot be used inside %s-ed region\n", what, opener);
        }
    }

    private void checkReferences(boolean throwing, String consequence) {
        StringBuilder leaks = new StringBuilder();
        for (Resource held : machine.state.held) {
            if (held.kind() == Resource.Kind.REFERENCE && (throwing || isDueNow(held))) {
                leaks.append("Unreleased reference id=" + held.id() + " alloc_insn=" + held.acquiredAt() + "\n");
            }
        }
        if (!leaks.isEmpty()) {
            throw Refusal.invalid(REFERENCE, "%s%s", leaks, consequence);
        }
    }

    private boolean isDueNow(Resource reference) {
        Frame frame = machine.frame();
        if (!machine.has(REFERENCES_OF_STATE)) {
            return frame.isSynchronousCallback() ? reference.callbackFrame() == frame.depth : frame.depth == 0;
        }
        boolean returned = machine.program.effectiveType() == ProgramType.STRUCT_OPS
                && machine.get(0).reference() == reference.id();
        return frame.depth == 0 && !returned;
    }
}
