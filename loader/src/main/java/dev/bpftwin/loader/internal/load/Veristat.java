package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ProgramSpec;

/** The changes that veristat makes so that an object can be verified without the application that it belongs to. */
final class Veristat {
    private Veristat() {}

    /** Returns a capacity that costs little memory, where the verifier does not look at it, and is never a missing one. */
    static int maxEntries(MapCreate map, int pageSize) {
        return switch (MapType.of(map.type()).orElse(MapType.UNSPEC)) {
            case HASH,
                    PERCPU_HASH,
                    LRU_HASH,
                    LRU_PERCPU_HASH,
                    SOCKHASH,
                    DEVMAP_HASH,
                    QUEUE,
                    STACK,
                    BLOOM_FILTER,
                    STACK_TRACE -> 1;
            case RINGBUF, USER_RINGBUF -> pageSize;
            case SK_STORAGE,
                    TASK_STORAGE,
                    INODE_STORAGE,
                    CGROUP_STORAGE,
                    PERCPU_CGROUP_STORAGE,
                    CGRP_STORAGE,
                    STRUCT_OPS -> map.maxEntries();
            default -> map.maxEntries() == 0 ? 1 : map.maxEntries();
        };
    }

    /** Turns a {@code freplace} program into one of the type that its only parameter suggests, if it suggests one. */
    static ProgramSpec standAlone(ProgramSpec program, Btf btf) {
        AttachType none = AttachType.CGROUP_INET_INGRESS;
        return switch (contextName(program.name(), btf)) {
            case "__sk_buff", "sk_buff" -> as(program, ProgramType.SCHED_CLS, none);
            case "xdp_md", "xdp_buff" -> as(program, ProgramType.XDP, AttachType.XDP);
            case "bpf_sock", "sock" -> as(program, ProgramType.CGROUP_SOCK, AttachType.CGROUP_INET4_POST_BIND);
            case "bpf_sock_addr", "bpf_sock_addr_kern" ->
                as(program, ProgramType.CGROUP_SOCK_ADDR, AttachType.CGROUP_INET4_BIND);
            case "bpf_sock_ops", "bpf_sock_ops_kern" -> as(program, ProgramType.SOCK_OPS, AttachType.CGROUP_SOCK_OPS);
            case "bpf_sockopt", "bpf_sockopt_kern" ->
                as(program, ProgramType.CGROUP_SOCKOPT, AttachType.CGROUP_SETSOCKOPT);
            case "bpf_sysctl", "bpf_sysctl_kern" -> as(program, ProgramType.CGROUP_SYSCTL, AttachType.CGROUP_SYSCTL);
            case "bpf_cgroup_dev_ctx" -> as(program, ProgramType.CGROUP_DEVICE, AttachType.CGROUP_DEVICE);
            case "sk_msg_md", "sk_msg" -> as(program, ProgramType.SK_MSG, AttachType.SK_MSG_VERDICT);
            case "sk_reuseport_md", "sk_reuseport_kern" ->
                as(program, ProgramType.SK_REUSEPORT, AttachType.SK_REUSEPORT_SELECT_OR_MIGRATE);
            case "bpf_sk_lookup", "bpf_sk_lookup_kern" -> as(program, ProgramType.SK_LOOKUP, AttachType.SK_LOOKUP);
            case "bpf_user_pt_regs_t", "pt_regs" -> as(program, ProgramType.KPROBE, none);
            case "bpf_perf_event_data", "bpf_perf_event_data_kern" -> as(program, ProgramType.PERF_EVENT, none);
            case "bpf_raw_tracepoint_args" -> as(program, ProgramType.RAW_TRACEPOINT, none);
            default -> program;
        };
    }

    private static ProgramSpec as(ProgramSpec program, ProgramType type, AttachType attach) {
        return program.withType(type, attach.number());
    }

    private static String contextName(String function, Btf btf) {
        if (btf.type(btf.find(function, BtfKind.FUNC).orElse(0)) instanceof BtfType.Func found
                && btf.type(found.prototype()) instanceof BtfType.Prototype prototype
                && prototype.parameters().size() == 1
                && unqualified(btf, prototype.parameters().get(0).type()) instanceof BtfType.Pointer pointer) {
            return unqualified(btf, pointer.target()).name();
        }
        return "";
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
}
