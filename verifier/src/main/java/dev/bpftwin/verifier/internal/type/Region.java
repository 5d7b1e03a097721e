package dev.bpftwin.verifier.internal.type;

/** What a pointer points into, which the kernel calls its base type, in {@code enum bpf_reg_type}. */
public enum Region {
    /** {@code PTR_TO_CTX}. */
    CONTEXT("ctx"),
    /** {@code CONST_PTR_TO_MAP}. */
    MAP("map_ptr"),
    /** {@code PTR_TO_MAP_VALUE}. */
    MAP_VALUE("map_value"),
    /** {@code PTR_TO_MAP_KEY}. */
    MAP_KEY("map_key"),
    /** {@code PTR_TO_STACK}. */
    STACK("fp"),
    /** {@code PTR_TO_PACKET_META}. */
    PACKET_META("pkt_meta"),
    /** {@code PTR_TO_PACKET}. */
    PACKET("pkt"),
    /** {@code PTR_TO_PACKET_END}. */
    PACKET_END("pkt_end"),
    /** {@code PTR_TO_FLOW_KEYS}. */
    FLOW_KEYS("flow_keys"),
    /** {@code PTR_TO_SOCKET}. */
    SOCKET("sock"),
    /** {@code PTR_TO_SOCK_COMMON}. */
    SOCK_COMMON("sock_common"),
    /** {@code PTR_TO_TCP_SOCK}. */
    TCP_SOCK("tcp_sock"),
    /** {@code PTR_TO_TP_BUFFER}. */
    TRACEPOINT_BUFFER("tp_buffer"),
    /** {@code PTR_TO_XDP_SOCK}. */
    XDP_SOCK("xdp_sock"),
    /** An object of a BTF type: {@code PTR_TO_BTF_ID}. */
    BTF_ID("ptr_"),
    /** {@code PTR_TO_MEM}. */
    MEMORY("mem"),
    /** {@code PTR_TO_ARENA}. */
    ARENA("arena"),
    /** {@code PTR_TO_BUF}. */
    BUFFER("buf"),
    /** {@code PTR_TO_FUNC}. */
    FUNCTION("func"),
    /** The target of an indirect jump, known by its entries in a jump table: {@code PTR_TO_INSN}. */
    INSTRUCTION("insn"),
    /** A dynptr that the program may use and not change: {@code CONST_PTR_TO_DYNPTR}. */
    DYNPTR("dynptr_ptr");

    private final String logName;

    Region(String logName) {
        this.logName = logName;
    }

    public String logName() {
        return logName;
    }
}
