package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.SLEEPING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RCU_PROTECTED_KFUNCS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import org.jspecify.annotations.Nullable;

/** The stretches in which a program must not sleep, opened and closed by kfuncs. */
final class CriticalSections {
    private CriticalSections() {}

    /** Returns the log's name for the section that forbids sleeping here, if there is one. */
    static @Nullable String innermostAtomic(State state) {
        if (state.inRcuSection) {
            return "rcu_read_lock";
        }
        if (state.preemptionDisabled > 0) {
            return "non-preemptible";
        }
        return state.activeIrq() == null ? null : "IRQ-disabled";
    }

    /** Opens or closes a section if a kfunc does that, and checks that it may be called in those that are open. */
    static void apply(Machine machine, Call call) {
        State state = machine.state;
        String name = call.contract.name();
        switch (call.special) {
            case RCU_READ_LOCK, RCU_READ_UNLOCK -> rcu(machine, call.special == SpecialKfunc.RCU_READ_LOCK, name);
            case PREEMPT_DISABLE -> state.preemptionDisabled++;
            case PREEMPT_ENABLE -> {
                if (state.preemptionDisabled-- == 0) {
                    throw Refusal.invalid(
                            LOCKING, "unmatched attempt to enable preemption (kernel function %s)\n", name);
                }
            }
            default -> {}
        }
        String section = innermostAtomic(state);
        if (section != null && call.is(Trait.MAY_SLEEP)) {
            throw Refusal.denied(SLEEPING, "kernel func %s is sleepable within %s region\n", name, section);
        }
        if (call.is(Trait.RCU_PROTECTED) && !state.isRcuProtected() && machine.has(RCU_PROTECTED_KFUNCS)) {
            throw Refusal.denied(LOCKING, "kernel func %s requires RCU critical section protection\n", name);
        }
    }

    private static void rcu(Machine machine, boolean opens, String name) {
        State state = machine.state;
        if (state.inRcuSection && GraphObjects.isInTreeCallback(machine)) {
            throw Refusal.denied(LOCKING, "Calling bpf_rcu_read_{lock,unlock} in unnecessary rbtree callback\n");
        }
        if (state.inRcuSection == opens) {
            throw Refusal.invalid(
                    LOCKING,
                    "%s (kernel function %s)\n",
                    opens ? "nested rcu read lock" : "unmatched rcu read unlock",
                    name);
        }
        state.inRcuSection = opens;
        if (!opens) {
            state.replacePointers(pointer ->
                    pointer.has(RCU) ? pointer.minus(RCU).minus(NULLABLE).plus(UNTRUSTED) : pointer);
            Iterators.endRcuProtection(state);
        }
    }
}
