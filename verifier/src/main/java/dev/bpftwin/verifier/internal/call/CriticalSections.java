package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ATOMIC_SECTIONS_PROTECT_RCU;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAPSED_NODES_OUTLIVE_LOCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NESTED_RCU_SECTIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RCU_LOCK_WITHOUT_TAGS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RCU_PROTECTED_KFUNCS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stretches in which a program must not sleep, opened and closed by kfuncs. Predicts the rules for RCU and
 * preemption in {@code check_kfunc_call}.
 */
final class CriticalSections {
    private CriticalSections() {}

    /** Returns the section that forbids sleeping here, if there is one. */
    static @Nullable Phrase innermostAtomic(State state) {
        if (state.inRcuSection()) {
            return Phrase.RCU_SECTION;
        }
        if (state.preemptionDisabled() > 0) {
            return Phrase.PREEMPT_SECTION;
        }
        return state.activeIrq() == null ? null : Phrase.IRQ_SECTION;
    }

    /** Returns what forbids sleeping here, where something does. */
    static Phrase whyAtomic(State state) {
        return Objects.requireNonNullElse(innermostAtomic(state), Phrase.NON_SLEEPABLE_PROGRAM);
    }

    /** Opens or closes a section if a kfunc does that, and checks that it may be called in those that are open. */
    static void apply(Machine machine, Call call) {
        State state = machine.state();
        String name = call.contract.name();
        switch (call.special) {
            case RCU_READ_LOCK, RCU_READ_UNLOCK -> rcu(machine, call.special == SpecialKfunc.RCU_READ_LOCK, name);
            case PREEMPT_DISABLE -> state.disablePreemption();
            case PREEMPT_ENABLE -> {
                if (!state.enablePreemption()) {
                    throw ResourceFault.UNMATCHED_PREEMPT_ENABLE.refusal(name);
                }
                afterAtomicSection(machine);
            }
            default -> {}
        }
        Phrase section = innermostAtomic(state);
        if (section != null && call.is(Trait.MAY_SLEEP)) {
            throw CallFault.KFUNC_SLEEPS_IN_SECTION.refusal(name, section);
        }
        if (call.is(Trait.RCU_PROTECTED) && !machine.isRcuProtected() && machine.has(RCU_PROTECTED_KFUNCS)) {
            throw CallFault.KFUNC_NEEDS_RCU.refusal(name);
        }
    }

    private static void rcu(Machine machine, boolean opens, String name) {
        State state = machine.state();
        if (!machine.has(RCU_LOCK_WITHOUT_TAGS)
                && machine.profile.kernelTypes().stream()
                        .allMatch(types -> types.find("rcu", BtfKind.TYPE_TAG).isEmpty())) {
            throw CallFault.NO_RCU_TAGS.refusal(name);
        }
        if (state.inRcuSection() && GraphObjects.isInTreeCallback(machine)) {
            throw ResourceFault.RCU_IN_COMPARATOR.refusal();
        }
        if (opens) {
            if (state.inRcuSection() && !machine.has(NESTED_RCU_SECTIONS)) {
                throw ResourceFault.NESTED_RCU_LOCK.refusal(name);
            }
            state.openRcuSection();
            return;
        }
        if (!state.inRcuSection()) {
            throw ResourceFault.UNMATCHED_RCU_UNLOCK.refusal(name);
        }
        state.closeRcuSection();
        if (state.maySleep() || (!state.inRcuSection() && !machine.has(ATOMIC_SECTIONS_PROTECT_RCU))) {
            endRcuProtection(machine);
        }
    }

    /** Preemption or interrupts are on again. */
    static void afterAtomicSection(Machine machine) {
        if (machine.state().maySleep() && machine.has(ATOMIC_SECTIONS_PROTECT_RCU)) {
            endRcuProtection(machine);
        }
    }

    static void endRcuProtection(Machine machine) {
        machine.state().replacePointers(pointer -> {
            if (!pointer.has(RCU)) {
                return pointer;
            }
            Pointer lapsed = pointer.minus(RCU).minus(NULLABLE).plus(UNTRUSTED);
            return lapsed.has(NON_OWNING) && machine.has(LAPSED_NODES_OUTLIVE_LOCK) ? lapsed.minus(NON_OWNING) : lapsed;
        });
        Iterators.endRcuProtection(machine.state());
    }
}
