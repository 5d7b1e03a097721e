package dev.bpftwin.verifier.internal.contract;

/**
 * The sets of {@link KfuncSets} that each program type may call, beside those of {@code every_type}. The kernel fills
 * these in by {@code register_btf_kfunc_id_set}.
 */
final class KfuncOffers {
    static final String TEXT = """
            [KPROBE]
            @session if attach:TRACE_KPROBE_SESSION
            @session if has:UPROBE_SESSIONS attach:TRACE_UPROBE_SESSION

            [STRUCT_OPS]
            @scx_enqueue_dispatch @scx_dispatch @scx_cpu_release @scx_unlocked @scx_any @scx_select_cpu @cpumask @tcp_ca
                @hid_bpf
            @congestion_algorithms if config:DYNAMIC_FTRACE
            @congestion_algorithms if has:CONGESTION_KFUNCS_WITHOUT_FTRACE
            @generic if has:GENERIC_KFUNCS
            @qdisc if ops:Qdisc_ops

            [SYSCALL]
            @scx_unlocked @scx_any @crypto_setup @test @hid_bpf_syscall
            @scx_select_cpu if has:CPU_SELECTION_ANYWHERE
            @generic @cpumask if has:SYSCALL_GENERIC_KFUNCS

            [tracing]
            @scx_any @rstat @cpumask @generic @test @keys
            @scx_select_cpu if has:CPU_SELECTION_ANYWHERE
            @skb if has:TRACING_PACKET_DYNPTRS
            @socket_iterator if attach:TRACE_ITER
            @fs @fsverity if type:LSM

            [every_type]
            @rqspinlock @map_iter @common @arena

            [SCHED_CLS]
            @crypto @nf_nat @conntrack @xfrm_interface @skb @skb_meta @tcp_reqsk @test @fou
            @generic if has:GENERIC_KFUNCS

            [SCHED_ACT]
            @crypto @skb @skb_meta

            [XDP]
            @crypto @nf_nat @conntrack @nf_flow @xfrm_state @xdp_packet @xdp_metadata
            @generic if has:XDP_GENERIC_KFUNCS

            [cgroup]
            @generic @skb @sock_addr @sock_ops

            [modify_return]
            @mptcp_fmodret @test_modify_return if has:MODIFY_RETURN_SETS

            [SK_SKB]
            @skb

            [SOCKET_FILTER]
            @skb

            [lwt]
            @skb

            [NETFILTER]
            @skb

            [TRACING LSM]
            @tracing

            [TRACEPOINT PERF_EVENT]
            @tracing if has:TRACEPOINT_KFUNCS

            [CGROUP_SKB]
            @skb
            @cgroup if has:CGROUP_KFUNCS

            [CGROUP_SOCK_ADDR]
            @sock_addr
            @cgroup if has:CGROUP_KFUNCS

            [CGROUP_SOCK CGROUP_DEVICE CGROUP_SOCKOPT CGROUP_SYSCTL]
            @cgroup if has:CGROUP_KFUNCS

            [SOCK_OPS]
            @cgroup if has:SOCK_OPS_KFUNCS

            [LWT_IN LWT_OUT LWT_XMIT LWT_SEG6LOCAL]
            @lwt
            """;

    private KfuncOffers() {}
}
