// A program for each kind of hook. Each loads; its name starts with what attaching it comes to.
#include "guest.h"

#define PROGRAM(name, section, result) \
    SEC(section) int name(u64 *ctx)    \
    {                                  \
        return result;                 \
    }

PROGRAM(attached_kprobe, "kprobe/do_exit", 0)
PROGRAM(attached_kretprobe, "kretprobe/vfs_read", 0)
PROGRAM(attached_system_call, "ksyscall/chdir", 0)
PROGRAM(attached_raw_tracepoint, "raw_tp/sys_enter", ctx[1] == 1)
PROGRAM(attached_btf_tracepoint, "tp_btf/sched_switch", 0)
PROGRAM(attached_fentry, "fentry/vfs_read", 0)
PROGRAM(attached_lsm, "lsm/file_open", 0)
PROGRAM(attached_lsm_cgroup, "lsm_cgroup/socket_bind", 1)
PROGRAM(attached_iterator, "iter/task", 0)
PROGRAM(attached_cgroup_iterator, "iter/cgroup", 0)
PROGRAM(attached_profiler, "perf_event", 0)
PROGRAM(attached_cgroup, "cgroup/connect4", 1)
PROGRAM(attached_sockops, "sockops", 1)
PROGRAM(attached_xdp, "xdp", 2)
PROGRAM(attached_second_xdp, "xdp", 2)
PROGRAM(attached_classifier, "tc", 0)
PROGRAM(attached_second_classifier, "tc/ingress", 0)
PROGRAM(attached_socket_filter, "socket", 0)
PROGRAM(attached_reuseport, "sk_reuseport", 1)
PROGRAM(attached_lookup, "sk_lookup", 1)
PROGRAM(attached_dissector, "flow_dissector", 0)
PROGRAM(attached_message_verdict, "sk_msg", 1)
PROGRAM(attached_stream_parser, "sk_skb/stream_parser", 1)
PROGRAM(attached_module_kprobe, "kprobe/ovl_statfs", 0)
PROGRAM(attached_module_tracepoint, "tp/kvm/kvm_pio", 0)
PROGRAM(attached_module_fentry, "fentry/nf_conntrack_in", 0)

PROGRAM(refused_missing_function, "kprobe/no_such_function", 0)
PROGRAM(refused_bare_system_call, "kprobe/sys_chdir", 0)
PROGRAM(refused_missing_tracepoint, "tp/sched/no_such_event", 0)
PROGRAM(refused_past_arguments, "raw_tp/sys_enter", ctx[2] == 1)

PROGRAM(skipped_uprobe, "uprobe", 0)
PROGRAM(skipped_uprobe_of_file, "uprobe//bin/sh:main", 0)
PROGRAM(skipped_bare_kprobe, "kprobe", 0)
PROGRAM(skipped_map_iterator, "iter/bpf_map_elem", 0)
PROGRAM(skipped_devmap, "xdp/devmap", 2)

#ifdef RECENT
PROGRAM(attached_tcx, "tcx/egress", 0)
PROGRAM(attached_netfilter, "netfilter", 1)
PROGRAM(attached_kprobes, "kprobe.multi/vfs_re*", 0)
PROGRAM(attached_session, "kprobe.session/vfs_read", 0)
PROGRAM(refused_no_match, "kprobe.multi/no_such_*", 0)
#define TABLE SEC(".struct_ops.link")
#else
PROGRAM(refused_tcx, "tcx/egress", 0)
#define TABLE SEC(".struct_ops")
#endif

struct tcp_congestion_ops {
    int (*ssthresh)(u64 *), (*cong_avoid)(u64 *), (*undo_cwnd)(u64 *);
    char name[16];
};

PROGRAM(attached_ssthresh, "struct_ops", 2)
PROGRAM(attached_cong_avoid, "struct_ops", 0)
PROGRAM(attached_undo_cwnd, "struct_ops", 2)
PROGRAM(refused_incomplete_table, "struct_ops", 2)

TABLE struct tcp_congestion_ops whole = {attached_ssthresh, attached_cong_avoid, attached_undo_cwnd, "bpftwin"};
TABLE struct tcp_congestion_ops incomplete = {.ssthresh = refused_incomplete_table, .name = "bpftwin_part"};
