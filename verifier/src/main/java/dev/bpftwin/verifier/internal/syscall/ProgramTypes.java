package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;

/**
 * Which program types a kernel has, who may load each, and with which attach types. Predicts {@code find_prog_type},
 * {@code bpf_prog_load_check_attach}, {@code is_net_admin_prog_type} and {@code is_perfmon_prog_type}.
 */
final class ProgramTypes {
    private ProgramTypes() {}

    static boolean exists(Profile profile, ProgramType type) {
        return switch (type) {
            case UNSPEC -> false;
            case SYSCALL -> profile.has(Behaviour.SYSCALL_PROGRAMS);
            case SOCKET_FILTER,
                    SCHED_CLS,
                    SCHED_ACT,
                    XDP,
                    LWT_IN,
                    LWT_OUT,
                    LWT_XMIT,
                    LWT_SEG6LOCAL,
                    SOCK_OPS,
                    SK_SKB,
                    SK_MSG,
                    FLOW_DISSECTOR -> profile.configured("CONFIG_NET", true);
            case CGROUP_SKB, CGROUP_SOCK, CGROUP_SOCK_ADDR ->
                profile.configured("CONFIG_NET", true) && profile.configured("CONFIG_CGROUP_BPF", true);
            case CGROUP_DEVICE, CGROUP_SYSCTL, CGROUP_SOCKOPT -> profile.configured("CONFIG_CGROUP_BPF", true);
            case KPROBE, TRACEPOINT, PERF_EVENT, RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE, TRACING ->
                profile.configured("CONFIG_BPF_EVENTS", true);
            case LIRC_MODE2 -> profile.configured("CONFIG_BPF_LIRC_MODE2", false);
            case SK_REUSEPORT, SK_LOOKUP -> profile.configured("CONFIG_INET", true);
            case STRUCT_OPS, EXT -> profile.configured("CONFIG_BPF_JIT", true);
            case LSM -> profile.configured("CONFIG_BPF_LSM", true);
            case NETFILTER ->
                profile.has(Behaviour.NETFILTER_PROGRAMS) && profile.configured("CONFIG_NETFILTER_BPF_LINK", true);
        };
    }

    static boolean mayLoad(Profile profile, ProgramType type) {
        boolean network = profile.capable(Capability.NET_ADMIN);
        boolean tracing = profile.capable(Capability.PERFMON);
        return type == ProgramType.SOCKET_FILTER
                || type == ProgramType.CGROUP_SKB
                || (profile.capable(Capability.BPF)
                        && switch (type) {
                            case UNSPEC, SOCKET_FILTER, CGROUP_SKB, SK_REUSEPORT, SK_LOOKUP, SYSCALL -> true;
                            case KPROBE,
                                    TRACEPOINT,
                                    PERF_EVENT,
                                    RAW_TRACEPOINT,
                                    RAW_TRACEPOINT_WRITABLE,
                                    TRACING,
                                    LSM,
                                    STRUCT_OPS -> tracing;
                            case EXT -> tracing && network;
                            case LIRC_MODE2 -> network || profile.has(Behaviour.LIRC_WITHOUT_NET_ADMIN);
                            case NETFILTER -> network || !profile.has(Behaviour.NETFILTER_PROGRAMS);
                            default -> network;
                        });
    }

    /** Tells whether a type takes an expected attach type. Most ignore it. */
    static boolean takes(Profile profile, ProgramType type, int attachType) {
        return switch (type) {
            case CGROUP_SOCK, CGROUP_SOCK_ADDR, CGROUP_SKB, CGROUP_SOCKOPT, SK_LOOKUP, NETFILTER ->
                owns(profile, type, attachType);
            case SK_REUSEPORT -> owns(profile, type, attachType) || !profile.has(Feature.REUSEPORT_MIGRATION);
            case SYSCALL, EXT -> attachType == 0;
            default -> true;
        };
    }

    private static boolean owns(Profile profile, ProgramType type, int attachType) {
        return AttachType.of(attachType)
                .filter(hook -> owner(profile, hook) == type)
                .isPresent();
    }

    private static ProgramType owner(Profile profile, AttachType hook) {
        return switch (hook) {
            case CGROUP_INET_INGRESS, CGROUP_INET_EGRESS -> ProgramType.CGROUP_SKB;
            case CGROUP_INET_SOCK_CREATE, CGROUP_INET_SOCK_RELEASE, CGROUP_INET4_POST_BIND, CGROUP_INET6_POST_BIND ->
                ProgramType.CGROUP_SOCK;
            case CGROUP_INET4_BIND,
                    CGROUP_INET6_BIND,
                    CGROUP_INET4_CONNECT,
                    CGROUP_INET6_CONNECT,
                    CGROUP_INET4_GETPEERNAME,
                    CGROUP_INET6_GETPEERNAME,
                    CGROUP_INET4_GETSOCKNAME,
                    CGROUP_INET6_GETSOCKNAME,
                    CGROUP_UDP4_SENDMSG,
                    CGROUP_UDP6_SENDMSG,
                    CGROUP_UDP4_RECVMSG,
                    CGROUP_UDP6_RECVMSG -> ProgramType.CGROUP_SOCK_ADDR;
            case CGROUP_UNIX_CONNECT,
                    CGROUP_UNIX_GETPEERNAME,
                    CGROUP_UNIX_GETSOCKNAME,
                    CGROUP_UNIX_SENDMSG,
                    CGROUP_UNIX_RECVMSG ->
                profile.has(Behaviour.UNIX_SOCKET_HOOKS) ? ProgramType.CGROUP_SOCK_ADDR : ProgramType.UNSPEC;
            case CGROUP_GETSOCKOPT, CGROUP_SETSOCKOPT -> ProgramType.CGROUP_SOCKOPT;
            case SK_LOOKUP -> ProgramType.SK_LOOKUP;
            case SK_REUSEPORT_SELECT, SK_REUSEPORT_SELECT_OR_MIGRATE -> ProgramType.SK_REUSEPORT;
            case NETFILTER -> ProgramType.NETFILTER;
            default -> ProgramType.UNSPEC;
        };
    }
}
