package dev.bpftwin.loader.internal.model;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.util.Optional;

/** The struct that a function's only parameter points to, which hints at the function's program type. */
public record ContextType(String name) {
    /** Returns a function's context, whose name is empty if the function has no such parameter. */
    public static ContextType of(String function, Btf btf) {
        if (btf.type(btf.find(function, BtfKind.FUNC).orElse(0)) instanceof BtfType.Func found
                && btf.type(found.prototype()) instanceof BtfType.Prototype prototype
                && prototype.parameters().size() == 1
                && unqualified(btf, prototype.parameters().get(0).type()) instanceof BtfType.Pointer pointer) {
            return new ContextType(unqualified(btf, pointer.target()).name());
        }
        return new ContextType("");
    }

    /** Stops at a typedef, whose name may be the one that tells. */
    private static BtfType unqualified(Btf btf, int id) {
        int end = btf.skipModifiers(id);
        int current = id;
        while (current != end && btf.kind(current) != BtfKind.TYPEDEF) {
            current = ((BtfType.Modifier) btf.type(current)).target();
        }
        return btf.type(current);
    }

    /** Returns a section whose programs get this context, as veristat chooses it. */
    public Optional<String> someSection() {
        return Optional.ofNullable(
                switch (name) {
                    case "__sk_buff", "sk_buff" -> "tc";
                    case "xdp_md", "xdp_buff" -> "xdp";
                    case "bpf_sock", "sock" -> "cgroup/post_bind4";
                    case "bpf_sock_addr", "bpf_sock_addr_kern" -> "cgroup/bind4";
                    case "bpf_sock_ops", "bpf_sock_ops_kern" -> "sockops";
                    case "bpf_sockopt", "bpf_sockopt_kern" -> "cgroup/setsockopt";
                    case "bpf_sysctl", "bpf_sysctl_kern" -> "cgroup/sysctl";
                    case "bpf_cgroup_dev_ctx" -> "cgroup/dev";
                    case "sk_msg_md", "sk_msg" -> "sk_msg";
                    case "sk_reuseport_md", "sk_reuseport_kern" -> "sk_reuseport/migrate";
                    case "bpf_sk_lookup", "bpf_sk_lookup_kern" -> "sk_lookup";
                    case "bpf_user_pt_regs_t", "pt_regs" -> "kprobe";
                    case "bpf_perf_event_data", "bpf_perf_event_data_kern" -> "perf_event";
                    case "bpf_raw_tracepoint_args" -> "raw_tp";
                    default -> null;
                });
    }

    /** Returns the section that this context implies. Where its fields depend on the hook, none is implied. */
    public Optional<String> impliedSection() {
        if (name.startsWith("trace_event_raw_") || name.startsWith("syscall_trace_")) {
            return Optional.of("tracepoint");
        }
        if (name.equals("bpf_nf_ctx")) {
            return Optional.of("netfilter");
        }
        return someSection()
                .filter(section -> switch (SectionMeaning.of(section).type()) {
                    case CGROUP_SOCK, CGROUP_SOCK_ADDR, CGROUP_SOCKOPT -> false;
                    default -> true;
                });
    }
}
