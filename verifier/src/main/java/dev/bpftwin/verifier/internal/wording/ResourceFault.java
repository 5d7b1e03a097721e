package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.REFERENCE;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with taking and giving back references, locks and critical sections. */
public enum ResourceFault implements Fault {
    UNMATCHED_PREEMPT_ENABLE(invalid(LOCKING, "unmatched attempt to enable preemption (kernel function {function})\n")),
    RCU_IN_COMPARATOR(denied(LOCKING, "Calling bpf_rcu_read_{lock,unlock} in unnecessary rbtree callback\n")),
    NESTED_RCU_LOCK(invalid(LOCKING, "nested rcu read lock (kernel function {function})\n")),
    UNMATCHED_RCU_UNLOCK(invalid(LOCKING, "unmatched rcu read unlock (kernel function {function})\n")),
    HELPER_RELEASES_UNHELD(invalid(REFERENCE, "func {function}#{id} reference has not been acquired before\n")),
    TWO_REFERENCES(denied(REFERENCE, "more than one arg with ref_obj_id R{register} {reference} {earlier}")),
    KFUNC_RELEASES_UNHELD(invalid(REFERENCE, "kfunc {function}#{id} reference has not been acquired before\n")),
    LOCK_IN_COMPARATOR(denied(LOCKING, "can't spin_{lock,unlock} in rbtree cb\n")),
    RESILIENT_LOCK_IN_COMPARATOR(denied(LOCKING, "can't res_spin_{lock,unlock} in rbtree cb\n")),
    LOCKED_TWICE(invalid(LOCKING, "Acquiring the same lock again, AA deadlock detected\n")),
    NOT_LOCKED(invalid(LOCKING, "{unlock} without taking a lock\n")),
    UNLOCKS_OTHER_LOCK(invalid(LOCKING, "{unlock} of different lock\n")),
    UNLOCKS_OUT_OF_ORDER(invalid(LOCKING, "{unlock} cannot be out of order\n")),
    UNLOCK_MISSING(invalid(LOCKING, "bpf_spin_unlock is missing\n")),
    RCU_UNLOCK_MISSING(invalid(LOCKING, "bpf_rcu_read_unlock is missing\n")),
    PREEMPT_ENABLE_MISSING(invalid(LOCKING, "1 bpf_preempt_enable is missing\n")),
    PREEMPT_ENABLES_MISSING(invalid(LOCKING, "{count} bpf_preempt_enable(s) are missing\n")),
    LEAVES_LOCK(invalid(LOCKING, "{what} cannot be used inside bpf_spin_lock-ed region\n")),
    LEAVES_IRQ_SECTION(invalid(LOCKING, "{what} cannot be used inside bpf_local_irq_save-ed region\n")),
    LEAVES_RCU_SECTION(invalid(LOCKING, "{what} cannot be used inside bpf_rcu_read_lock-ed region\n")),
    LEAVES_PREEMPT_SECTION(invalid(LOCKING, "{what} cannot be used inside bpf_preempt_disable-ed region\n")),
    CHILD_STILL_HELD(invalid(REFERENCE, "Leaking reference id={id} alloc_insn={instruction}. Release it first.\n")),
    UNRELEASED(invalid(REFERENCE, "Unreleased reference id={id} alloc_insn={instruction}\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ResourceFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
