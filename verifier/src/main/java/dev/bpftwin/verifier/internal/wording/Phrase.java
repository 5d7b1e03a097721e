package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.verifier.internal.profile.Behaviour.LEAKS_NAME_MAIN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RETURN_RANGES;

import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Wording;

/** The few words by which one message differs from case to case. A phrase has no facts of its own. */
public enum Phrase implements Message {
    // For a gap that some cases leave empty.
    NOTHING(""),

    // A number of which the log has nothing to say.
    UNKNOWN_SCALAR("unknown scalar value"),

    // Sections in which a program must not sleep.
    RCU_SECTION("rcu_read_lock region"),
    PREEMPT_SECTION("non-preemptible region"),
    IRQ_SECTION("IRQ-disabled region"),
    NON_SLEEPABLE_PROGRAM("non-sleepable prog"),

    // Objects on the stack.
    DYNPTR("dynptr"),
    ITERATOR("iter"),
    IRQ_FLAG("irq_flag"),

    // Fields that are tied to their map.
    TIMER("timer"),
    WORKQUEUE("workqueue"),
    TASK_WORK("bpf_task_work"),

    // Ways to unlock.
    RESILIENT_UNLOCK("bpf_res_spin_unlock"),
    UNLOCK("bpf_spin_unlock"),

    // Ways out of a program.
    TAIL_CALL("tail_call"),
    LD_ABS_IN_SHORT("LD_ABS"),
    LD_ABS("BPF_LD_[ABS|IND]"),
    THROW("bpf_throw"),
    MAIN_EXIT(Wording.of("BPF_EXIT instruction").with(LEAKS_NAME_MAIN, "BPF_EXIT instruction in main prog")),

    // Where a result is checked.
    CALLBACK_RETURN("callback return"),
    ASYNC_CALLBACK_RETURN(Wording.of("async callback").with(RETURN_RANGES, "async callback return")),
    SET_RETVAL("bpf_set_retval"),
    PROGRAM_EXIT("program exit"),

    // What a misaligned access goes to, and the two bytes before a packet.
    PACKET_START("2+"),
    OF_PACKET("packet "),
    OF_FLOW_KEYS("flow keys "),
    OF_MAP_KEY("key "),
    OF_MAP_VALUE("value "),
    OF_CONTEXT("context "),
    OF_STACK("stack "),
    OF_SOCKET("sock "),
    OF_SOCK_COMMON("sock_common "),
    OF_TCP_SOCK("tcp_sock "),
    OF_XDP_SOCK("xdp_sock "),

    // Kinds of buffer.
    TRACEPOINT_BUFFER("tracepoint"),
    READ_ONLY_BUFFER("rdonly"),
    WRITABLE_BUFFER("rdwr"),

    // Kinds of access to the stack.
    WRITE_TO("write to"),
    READ_FROM("read from"),
    INDIRECT_ACCESS_TO("indirect access to"),
    INDIRECT(" indirect"),

    // Ways to move a pointer.
    ADD("add"),
    SUBTRACT("sub"),

    // How bounds are inconsistent.
    EMPTY_RANGE("range bounds violation"),
    CONSTANT_OUT_OF_STEP("const tnum out of sync with range bounds"),
    LOW_CONSTANT_OUT_OF_STEP("const subreg tnum out of sync with range bounds"),

    // Where inconsistent bounds were made.
    IN_HOOK_RESULT("s32_range"),
    IN_ALU("alu"),
    IN_TAKEN_LEFT("true_reg1"),
    IN_PASSED_LEFT("false_reg1"),
    IN_TAKEN_RIGHT("true_reg2"),
    IN_PASSED_RIGHT("false_reg2"),
    IN_ATOMIC_LOAD("atomic_load"),
    IN_LOAD("ldx"),

    // Where the tracing of precision went wrong.
    AT_STATIC_CALL("static subprog"),
    AT_GLOBAL_CALL("global subprog"),
    AT_CALLBACK("callback"),
    AT_HELPER_CALL("backtracking call"),
    AT_EXIT("backtracking exit");

    @SuppressWarnings("ImmutableEnumChecker") // Its fields are final and immutable.
    private final Wording wording;

    Phrase(String template) {
        this(Wording.of(template));
    }

    Phrase(Wording wording) {
        this.wording = wording;
    }

    @Override
    public Wording wording() {
        return wording;
    }
}
