package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.VERIFIER_BUG;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_BUG_REPORTS;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.verdict.Report;

/** How a kernel reports that its verifier is inconsistent. Some programs do get it there, so the words count. */
public enum VerifierBug implements Fault {
    CONTEXT_CONVERSION(bug("bpf verifier is misconfigured\n", "error during ctx access conversion (0)\n")),
    DYNPTR_FLAGS(internal("misconfigured dynptr helper type flags\n")),
    TWO_REFERENCES(internal("more than one arg with ref_obj_id R{register} {reference} {earlier}\n")),
    NO_FIELD_RECORD(internal("Couldn't find btf_record\n")),
    TYPE_MATCH(internal("invalid PTR_TO_BTF_ID register for type match\n")),
    UNTYPED_FUNCTION(bug("Verifier bug\n", "no type for the function\n")),
    UNRELIABLE_FUNCTION(failing(VERIFIER_BUG, Errno.EFAULT, "Verifier bug in function {subprogram}()\n")),
    DEAD_CALLBACK(bug("", "No program to jit at insn {instruction} (subprog < 0)\n")),
    NO_PROLOGUE(bug("bpf verifier is misconfigured\n", "gen_prologue is null\n")),
    NARROW_CONTEXT_WRITE(bug("bpf verifier narrow ctx access misconfigured\n", "narrow ctx access misconfigured\n")),
    TAIL_CALL_IN_ASYNC_CALLBACK(
            bug("verifier bug. subprog has tail_call and async cb\n", "subprog has tail_call and async cb\n")),
    PRECISION_OF_POINTER(bug("", "backtracking misuse\n")),
    INCONSISTENT_BOUNDS(bug(
            "REG INVARIANTS VIOLATION ({where}): {what} {bounds:ranges}\n",
            "REG INVARIANTS VIOLATION ({where}): {what} {bounds:ranges}\n")),
    UNOWNED_OBJECT(internal("ref_obj_id for allocated object must be non-zero\n")),
    PRECISION_TOO_DEEP(bug("BUG subprog enter from frame {depth}\n", "subprog enter from frame {depth}\n")),
    PRECISION_OF_CALLEE_STACK(bug("BUG stack slots {slots:hex}\n", "{where} leftover stack slots {slots:hex}\n")),
    PRECISION_ABOVE_MAIN(bug("BUG subprog exit from frame 0\n", "subprog exit from frame 0\n")),
    PRECISION_OF_SCRATCH(bug("BUG regs {registers:hex}\n", "{where} unexpected regs {registers:hex}\n")),
    PRECISION_BEYOND_STACK(bug(
            "BUG backtracking (stack slot {slot}, total slots {slots})\n",
            "stack slot {slot}, total slots {slots} (i >= func->allocated_stack / BPF_REG_SIZE)\n")),
    PRECISION_AT_ENTRY(bug(
            "BUG backtracking func entry subprog {subprogram} reg_mask {registers:hex} stack_mask {slots:hex}\n",
            "backtracking func entry subprog {subprogram} reg_mask {registers:hex} stack_mask {slots:hex}\n")),
    OLD_PRECISION_OF_SCRATCH(failing(VERIFIER_BUG, Errno.EFAULT, "BUG regs {depth:hex}\n")),
    OLD_PRECISION_AT_ENTRY(failing(
            VERIFIER_BUG,
            Errno.EFAULT,
            "BUG backtracing func entry subprog {subprogram} reg_mask {depth:hex} stack_mask {otherDepth:hex}\n")),
    PRECISION_BEFORE_START(bug("BUG backtracking idx {instruction}\n", "backtracking idx {instruction}\n")),
    BACK_EDGE_OUTSIDE_LOOP(internal("add backedge: no SCC in verification path, insn_idx {instruction}\n")),
    LOOP_NEVER_ENTERED(internal("scc exit: no visit info for call chain {chain}\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    VerifierBug(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }

    /** Before reports were uniform, a kernel that found itself misconfigured blamed the request. */
    public static Refusal misconfigured(Profile profile, Fault bug) {
        return bug.refusal().withErrno(profile.has(UNIFORM_BUG_REPORTS) ? Errno.EFAULT : Errno.EINVAL);
    }

    /** A report in the older words, or in today's uniform ones. */
    private static Report bug(String older, String uniform) {
        return failing(VERIFIER_BUG, Errno.EFAULT, older).with(UNIFORM_BUG_REPORTS, "verifier bug: ".concat(uniform));
    }

    /** A report whose words stayed, behind another prefix. */
    private static Report internal(String what) {
        return bug("verifier internal error: ".concat(what), what);
    }
}
