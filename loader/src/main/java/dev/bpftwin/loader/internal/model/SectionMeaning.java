package dev.bpftwin.loader.internal.model;

import static dev.bpftwin.kernel.ProgramLoad.SLEEPABLE;
import static dev.bpftwin.kernel.ProgramLoad.XDP_HAS_FRAGS;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a section's name says of its programs.
 *
 * @param target the text after the slash, for the sections that take one
 */
public record SectionMeaning(ProgramType type, int attachType, int flags, String target) {
    private static final AttachType NONE = AttachType.CGROUP_INET_INGRESS;
    private static final Map<String, SectionMeaning> WHOLE_NAMES = new HashMap<>();
    private static final Map<String, SectionMeaning> PREFIXES = new HashMap<>();

    static {
        probes();
        trampolines();
        networking();
        cgroups();
        whole(ProgramType.PERF_EVENT, NONE, "perf_event");
        whole(ProgramType.LIRC_MODE2, AttachType.LIRC_MODE2, "lirc_mode2");
        put(WHOLE_NAMES, ProgramType.SYSCALL, NONE, SLEEPABLE, "syscall");
        maySleep(ProgramType.STRUCT_OPS, NONE, "struct_ops");
    }

    public static SectionMeaning of(String section) {
        SectionMeaning whole = WHOLE_NAMES.get(section);
        if (whole != null) {
            return whole;
        }
        int slash = section.indexOf('/');
        SectionMeaning prefix = PREFIXES.get(slash < 0 ? section : section.substring(0, slash));
        if (prefix == null) {
            return new SectionMeaning(ProgramType.UNSPEC, 0, 0, "");
        }
        return new SectionMeaning(
                prefix.type, prefix.attachType, prefix.flags, slash < 0 ? "" : section.substring(slash + 1));
    }

    /** Returns the longest of the names that take no target with which a section's name starts. */
    public static Optional<String> knownPrefix(String section) {
        return WHOLE_NAMES.keySet().stream().filter(section::startsWith).max(Comparator.comparingInt(String::length));
    }

    private static void probes() {
        prefix(ProgramType.KPROBE, NONE, "kprobe", "kretprobe", "ksyscall", "kretsyscall");
        prefix(ProgramType.KPROBE, AttachType.TRACE_KPROBE_MULTI, "kprobe.multi", "kretprobe.multi");
        prefix(ProgramType.KPROBE, AttachType.TRACE_KPROBE_SESSION, "kprobe.session");
        maySleep(ProgramType.KPROBE, NONE, "uprobe", "uretprobe", "usdt");
        maySleep(ProgramType.KPROBE, AttachType.TRACE_UPROBE_MULTI, "uprobe.multi", "uretprobe.multi");
        maySleep(ProgramType.KPROBE, AttachType.TRACE_UPROBE_SESSION, "uprobe.session");
        maySleep(ProgramType.TRACEPOINT, NONE, "tracepoint", "tp");
        maySleep(ProgramType.RAW_TRACEPOINT, NONE, "raw_tracepoint", "raw_tp");
        prefix(ProgramType.RAW_TRACEPOINT_WRITABLE, NONE, "raw_tracepoint.w", "raw_tp.w");
    }

    private static void trampolines() {
        maySleep(ProgramType.TRACING, AttachType.TRACE_RAW_TP, "tp_btf");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FENTRY, "fentry");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FEXIT, "fexit");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FSESSION, "fsession");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FENTRY_MULTI, "fentry.multi");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FEXIT_MULTI, "fexit.multi");
        maySleep(ProgramType.TRACING, AttachType.TRACE_FSESSION_MULTI, "fsession.multi");
        maySleep(ProgramType.TRACING, AttachType.MODIFY_RETURN, "fmod_ret");
        maySleep(ProgramType.TRACING, AttachType.TRACE_ITER, "iter");
        maySleep(ProgramType.LSM, AttachType.LSM_MAC, "lsm");
        prefix(ProgramType.LSM, AttachType.LSM_CGROUP, "lsm_cgroup");
        prefix(ProgramType.EXT, NONE, "freplace");
    }

    private static void networking() {
        whole(ProgramType.SOCKET_FILTER, NONE, "socket");
        whole(ProgramType.SK_REUSEPORT, AttachType.SK_REUSEPORT_SELECT, "sk_reuseport");
        whole(ProgramType.SK_REUSEPORT, AttachType.SK_REUSEPORT_SELECT_OR_MIGRATE, "sk_reuseport/migrate");
        whole(ProgramType.SK_LOOKUP, AttachType.SK_LOOKUP, "sk_lookup");
        whole(ProgramType.SK_MSG, AttachType.SK_MSG_VERDICT, "sk_msg");
        whole(ProgramType.SK_SKB, NONE, "sk_skb");
        whole(ProgramType.SK_SKB, AttachType.SK_SKB_VERDICT, "sk_skb/verdict");
        whole(ProgramType.SK_SKB, AttachType.SK_SKB_STREAM_PARSER, "sk_skb/stream_parser");
        whole(ProgramType.SK_SKB, AttachType.SK_SKB_STREAM_VERDICT, "sk_skb/stream_verdict");
        whole(ProgramType.SCHED_ACT, NONE, "action");
        whole(ProgramType.SCHED_CLS, NONE, "tc", "classifier");
        whole(ProgramType.SCHED_CLS, AttachType.TCX_INGRESS, "tc/ingress", "tcx/ingress");
        whole(ProgramType.SCHED_CLS, AttachType.TCX_EGRESS, "tc/egress", "tcx/egress");
        whole(ProgramType.SCHED_CLS, AttachType.NETKIT_PRIMARY, "netkit/primary");
        whole(ProgramType.SCHED_CLS, AttachType.NETKIT_PEER, "netkit/peer");
        whole(ProgramType.LWT_IN, NONE, "lwt_in");
        whole(ProgramType.LWT_OUT, NONE, "lwt_out");
        whole(ProgramType.LWT_XMIT, NONE, "lwt_xmit");
        whole(ProgramType.LWT_SEG6LOCAL, NONE, "lwt_seg6local");
        whole(ProgramType.FLOW_DISSECTOR, AttachType.FLOW_DISSECTOR, "flow_dissector");
        whole(ProgramType.NETFILTER, AttachType.NETFILTER, "netfilter");
        xdp(AttachType.XDP, "");
        xdp(AttachType.XDP_DEVMAP, "/devmap");
        xdp(AttachType.XDP_CPUMAP, "/cpumap");
    }

    private static void xdp(AttachType attach, String suffix) {
        whole(ProgramType.XDP, attach, "xdp" + suffix);
        put(WHOLE_NAMES, ProgramType.XDP, attach, XDP_HAS_FRAGS, "xdp.frags" + suffix);
    }

    private static void cgroups() {
        whole(ProgramType.SOCK_OPS, AttachType.CGROUP_SOCK_OPS, "sockops");
        whole(ProgramType.CGROUP_SKB, AttachType.CGROUP_INET_INGRESS, "cgroup/skb", "cgroup_skb/ingress");
        whole(ProgramType.CGROUP_SKB, AttachType.CGROUP_INET_EGRESS, "cgroup_skb/egress");
        whole(ProgramType.CGROUP_SOCK, AttachType.CGROUP_INET_SOCK_CREATE, "cgroup/sock", "cgroup/sock_create");
        whole(ProgramType.CGROUP_SOCK, AttachType.CGROUP_INET_SOCK_RELEASE, "cgroup/sock_release");
        whole(ProgramType.CGROUP_SOCK, AttachType.CGROUP_INET4_POST_BIND, "cgroup/post_bind4");
        whole(ProgramType.CGROUP_SOCK, AttachType.CGROUP_INET6_POST_BIND, "cgroup/post_bind6");
        whole(ProgramType.CGROUP_DEVICE, AttachType.CGROUP_DEVICE, "cgroup/dev");
        whole(ProgramType.CGROUP_SYSCTL, AttachType.CGROUP_SYSCTL, "cgroup/sysctl");
        whole(ProgramType.CGROUP_SOCKOPT, AttachType.CGROUP_GETSOCKOPT, "cgroup/getsockopt");
        whole(ProgramType.CGROUP_SOCKOPT, AttachType.CGROUP_SETSOCKOPT, "cgroup/setsockopt");
        whole(ProgramType.CGROUP_SOCK_ADDR, AttachType.CGROUP_INET4_BIND, "cgroup/bind4");
        whole(ProgramType.CGROUP_SOCK_ADDR, AttachType.CGROUP_INET6_BIND, "cgroup/bind6");
        addressHooks("connect", "INET");
        addressHooks("getpeername", "INET");
        addressHooks("getsockname", "INET");
        addressHooks("sendmsg", "UDP");
        addressHooks("recvmsg", "UDP");
    }

    private static void addressHooks(String call, String protocol) {
        Map.of("4", protocol + "4", "6", protocol + "6", "_unix", "UNIX").forEach((suffix, family) -> {
            AttachType attach = AttachType.valueOf("CGROUP_" + family + "_" + call.toUpperCase(Locale.ROOT));
            whole(ProgramType.CGROUP_SOCK_ADDR, attach, "cgroup/" + call + suffix);
        });
    }

    private static void whole(ProgramType type, AttachType attach, String... names) {
        put(WHOLE_NAMES, type, attach, 0, names);
    }

    private static void prefix(ProgramType type, AttachType attach, String... names) {
        put(PREFIXES, type, attach, 0, names);
    }

    private static void maySleep(ProgramType type, AttachType attach, String... names) {
        prefix(type, attach, names);
        for (String name : names) {
            put(PREFIXES, type, attach, SLEEPABLE, name.concat(".s"));
        }
    }

    private static void put(
            Map<String, SectionMeaning> table, ProgramType type, AttachType attach, int flags, String... names) {
        for (String name : names) {
            table.put(name, new SectionMeaning(type, attach.number(), flags, ""));
        }
    }
}
