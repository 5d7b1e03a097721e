package dev.bpftwin.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The {@code BPF_PROG_TYPE_} constants. */
public enum ProgramType {
    UNSPEC(0),
    SOCKET_FILTER(1),
    KPROBE(2),
    SCHED_CLS(3),
    SCHED_ACT(4),
    TRACEPOINT(5),
    XDP(6),
    PERF_EVENT(7),
    CGROUP_SKB(8),
    CGROUP_SOCK(9),
    LWT_IN(10),
    LWT_OUT(11),
    LWT_XMIT(12),
    SOCK_OPS(13),
    SK_SKB(14),
    CGROUP_DEVICE(15),
    SK_MSG(16),
    RAW_TRACEPOINT(17),
    CGROUP_SOCK_ADDR(18),
    LWT_SEG6LOCAL(19),
    LIRC_MODE2(20),
    SK_REUSEPORT(21),
    FLOW_DISSECTOR(22),
    CGROUP_SYSCTL(23),
    RAW_TRACEPOINT_WRITABLE(24),
    CGROUP_SOCKOPT(25),
    TRACING(26),
    STRUCT_OPS(27),
    EXT(28),
    LSM(29),
    SK_LOOKUP(30),
    SYSCALL(31),
    NETFILTER(32);

    private static final Map<Integer, ProgramType> BY_NUMBER =
            Arrays.stream(values()).collect(Collectors.toMap(ProgramType::number, constant -> constant));

    private final int number;

    ProgramType(int number) {
        this.number = number;
    }

    /** Returns the type with a number, if this release knows it. */
    public static Optional<ProgramType> of(int number) {
        return Optional.ofNullable(BY_NUMBER.get(number));
    }

    /** Returns the number in the kernel's ABI. */
    public int number() {
        return number;
    }
}
