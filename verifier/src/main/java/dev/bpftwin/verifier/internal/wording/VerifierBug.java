package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.VERIFIER_BUG;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BUG_REPORTS_OMIT_CONDITION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FIRST_UNIFORM_BUG_REPORTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_BUG_REPORTS;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Behaviour;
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
    UNTYPED_FUNCTION(earlyBug("Verifier bug\n", "func_info undefined\n")),
    UNRELIABLE_FUNCTION(
            earlyBug("Verifier bug in function {subprogram}()\n", "unreliable BTF for function {subprogram}()\n")),
    DEAD_CALLBACK(failedCheck("", "No program to jit at insn {instruction}", "subprog < 0")),
    NO_PROLOGUE(bug("bpf verifier is misconfigured\n", "gen_prologue is null\n")),
    NARROW_CONTEXT_WRITE(bug("bpf verifier narrow ctx access misconfigured\n", "narrow ctx access misconfigured\n")),
    TAIL_CALL_IN_ASYNC_CALLBACK(
            earlyBug("verifier bug. subprog has tail_call and async cb\n", "subprog has tail_call and async cb\n")),
    PRECISION_OF_POINTER(bug("", "backtracking misuse\n")),
    INCONSISTENT_BOUNDS(bug(
            "REG INVARIANTS VIOLATION ({where}): {what} {bounds:ranges}\n",
            "REG INVARIANTS VIOLATION ({where}): {what} {bounds:ranges}\n")),
    UNOWNED_OBJECT(internal("ref_obj_id for allocated object must be non-zero\n")
            .with(REFERENCES_HAVE_PARENTS, "verifier bug: allocated object must have a referenced id\n")),
    WRITE_TO_OWN_TYPE(internal("reg->btf must be kernel btf\n")),
    PRECISION_TOO_DEEP(earlyBug("BUG subprog enter from frame {depth}\n", "subprog enter from frame {depth}\n")),
    PRECISION_OF_CALLEE_STACK(earlyBug("BUG stack slots {slots:hex}\n", "{where} leftover stack slots {slots:hex}\n")),
    PRECISION_ABOVE_MAIN(earlyBug("BUG subprog exit from frame 0\n", "subprog exit from frame 0\n")),
    PRECISION_OF_SCRATCH(earlyBug("BUG regs {registers:hex}\n", "{where} unexpected regs {registers:hex}\n")),
    PRECISION_BEYOND_STACK(failedCheck(
            "BUG backtracking (stack slot {slot}, total slots {slots})\n",
            "stack slot {slot}, total slots {slots}",
            "i >= func->allocated_stack / BPF_REG_SIZE")),
    PRECISION_AT_ENTRY(earlyBug(
            "BUG backtracking func entry subprog {subprogram} reg_mask {registers:hex} stack_mask {slots:hex}\n",
            "backtracking func entry subprog {subprogram} reg_mask {registers:hex} stack_mask {slots:hex}\n")),
    OLD_PRECISION_OF_SCRATCH(failing(VERIFIER_BUG, Errno.EFAULT, "BUG regs {depth:hex}\n")),
    OLD_PRECISION_AT_ENTRY(failing(
            VERIFIER_BUG,
            Errno.EFAULT,
            "BUG backtracing func entry subprog {subprogram} reg_mask {depth:hex} stack_mask {otherDepth:hex}\n")),
    PRECISION_BEFORE_START(earlyBug("BUG backtracking idx {instruction}\n", "backtracking idx {instruction}\n")),
    BARRIER_AFTER_JUMP(failedCheck(
            "",
            "speculation barrier after jump instruction may not have the desired effect",
            "BPF_CLASS(insn->code) == BPF_JMP || BPF_CLASS(insn->code) == BPF_JMP32")),
    BACK_EDGE_OUTSIDE_LOOP(internal("add backedge: no SCC in verification path, insn_idx {instruction}\n")),
    LOOP_NEVER_ENTERED(internal("scc exit: no visit info for call chain {chain}\n"));

    private static final String PREFIX = "verifier bug: ";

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
        return reworded(older, UNIFORM_BUG_REPORTS, uniform);
    }

    /** The same, for one that was among the first to change. */
    private static Report earlyBug(String older, String uniform) {
        return reworded(older, FIRST_UNIFORM_BUG_REPORTS, uniform);
    }

    private static Report reworded(String older, Behaviour since, String uniform) {
        return failing(VERIFIER_BUG, Errno.EFAULT, older)
                .with(since, PREFIX.concat(uniform.replace("\n", "(1)\n")))
                .with(BUG_REPORTS_OMIT_CONDITION, PREFIX.concat(uniform));
    }

    /** A report that ends in the condition which the kernel tested. */
    private static Report failedCheck(String older, String what, String condition) {
        return failing(VERIFIER_BUG, Errno.EFAULT, older)
                .with(FIRST_UNIFORM_BUG_REPORTS, String.join("", PREFIX, what, "(", condition, ")\n"))
                .with(BUG_REPORTS_OMIT_CONDITION, String.join("", PREFIX, what, " (", condition, ")\n"));
    }

    /** A report whose words stayed, behind another prefix. */
    private static Report internal(String what) {
        return bug("verifier internal error: ".concat(what), what);
    }
}
