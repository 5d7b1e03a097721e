package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import java.util.List;

/**
 * What each type of program may do with packets. Predicts {@code may_access_direct_pkt_data} and
 * {@code may_access_skb}.
 */
public final class ProgramFeatures {
    private static final Table<List<String>> TABLE = Table.ofWords("""
            [writes_packets]
            SCHED_CLS SCHED_ACT XDP LWT_XMIT SK_SKB SK_MSG CGROUP_SOCKOPT

            [reads_packets]
            @writes_packets LWT_IN LWT_OUT LWT_SEG6LOCAL SK_REUSEPORT FLOW_DISSECTOR CGROUP_SKB

            [prologue]
            @writes_packets
            STRUCT_OPS if ops:Qdisc_ops

            [legacy_loads]
            SOCKET_FILTER SCHED_CLS SCHED_ACT

            [view]
            @reads_packets SOCKET_FILTER CGROUP_SOCK CGROUP_SOCK_ADDR SOCK_OPS SK_LOOKUP PERF_EVENT CGROUP_SYSCTL
            """);

    private ProgramFeatures() {}

    public static boolean readsPackets(Program program) {
        return has("reads_packets", program);
    }

    public static boolean writesPackets(Program program) {
        return has("writes_packets", program);
    }

    /** Tells whether the kernel can put code in front of the program, as direct writes to a packet need. */
    public static boolean hasPrologue(Program program) {
        return has("prologue", program);
    }

    /** Tells whether the program may use the absolute and indirect loads of classic BPF. */
    public static boolean allowsLdAbs(Program program) {
        return has("legacy_loads", program);
    }

    static boolean has(String feature, Program program) {
        return TABLE.find(feature, program.effectiveType().name(), program) != null;
    }
}
