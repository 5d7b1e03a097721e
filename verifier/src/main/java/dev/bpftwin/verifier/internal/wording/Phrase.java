package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.verifier.internal.profile.Behaviour.RETURN_RANGES;

import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Wording;

/** The few words by which one message differs from case to case. A phrase has no facts of its own. */
public enum Phrase implements Message {
    RCU_SECTION("rcu_read_lock"),
    PREEMPT_SECTION("non-preemptible"),
    IRQ_SECTION("IRQ-disabled"),
    DYNPTR("dynptr"),
    TAIL_CALL("tail_call"),
    ITERATOR("iter"),
    IRQ_FLAG("irq_flag"),
    RESILIENT_UNLOCK("bpf_res_spin_unlock"),
    UNLOCK("bpf_spin_unlock"),
    CALLBACK_RETURN("callback return"),
    ASYNC_CALLBACK_RETURN(Wording.of("async callback").with(RETURN_RANGES, "async callback return")),
    PROGRAM_EXIT("program exit"),
    LD_ABS_IN_SHORT("LD_ABS"),
    EMPTY_RANGE("range bounds violation"),
    CONSTANT_OUT_OF_STEP("const tnum out of sync with range bounds"),
    LOW_CONSTANT_OUT_OF_STEP("const subreg tnum out of sync with range bounds"),
    LD_ABS("BPF_LD_[ABS|IND]"),
    THROW("bpf_throw"),
    MAIN_EXIT("BPF_EXIT instruction in main prog"),
    IN_HOOK_RESULT("s32_range"),
    PACKET_START("2+"),
    NOTHING(""),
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
    TRACEPOINT_BUFFER("tracepoint"),
    READ_ONLY_BUFFER("rdonly"),
    WRITABLE_BUFFER("rdwr"),
    WRITE_TO("write to"),
    READ_FROM("read from"),
    INDIRECT_ACCESS_TO("indirect access to"),
    INDIRECT(" indirect"),
    AT_STATIC_CALL("static subprog"),
    AT_GLOBAL_CALL("global subprog"),
    AT_CALLBACK("callback"),
    AT_HELPER_CALL("backtracking call"),
    AT_EXIT("backtracking exit"),
    IN_ALU("alu"),
    ADD("add"),
    SUBTRACT("sub"),
    IN_TAKEN_LEFT("true_reg1"),
    IN_PASSED_LEFT("false_reg1"),
    IN_TAKEN_RIGHT("true_reg2"),
    IN_PASSED_RIGHT("false_reg2"),
    IN_ATOMIC_LOAD("atomic_load"),
    IN_LOAD("ldx"),
    UNKNOWN_SCALAR("unknown scalar value");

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
