package dev.bpftwin.verifier.internal.type;

/** What a pointer points into, which the kernel calls its base type, in {@code enum bpf_reg_type}. */
public enum Region {
    CONTEXT("ctx"),
    MAP("map_ptr"),
    MAP_VALUE("map_value"),
    MAP_KEY("map_key"),
    STACK("fp"),
    PACKET_META("pkt_meta"),
    PACKET("pkt"),
    PACKET_END("pkt_end"),
    FLOW_KEYS("flow_keys"),
    SOCKET("sock"),
    SOCK_COMMON("sock_common"),
    TCP_SOCK("tcp_sock"),
    TRACEPOINT_BUFFER("tp_buffer"),
    XDP_SOCK("xdp_sock"),
    /** An object of a BTF type. */
    BTF_ID("ptr_"),
    MEMORY("mem"),
    ARENA("arena"),
    BUFFER("buf"),
    FUNCTION("func"),
    /** A dynptr that the program may use and not change. */
    DYNPTR("dynptr_ptr");

    private final String logName;

    Region(String logName) {
        this.logName = logName;
    }

    public String logName() {
        return logName;
    }
}
