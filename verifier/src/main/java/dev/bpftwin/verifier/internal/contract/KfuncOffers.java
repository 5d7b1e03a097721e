package dev.bpftwin.verifier.internal.contract;

/** The sets of {@link KfuncSets} that each program type may call, beside those of {@code every_type}. */
final class KfuncOffers {
    static final String TEXT = """
            [KPROBE]
            @session if attach:TRACE_KPROBE_SESSION
            @session if since:6.18 attach:TRACE_UPROBE_SESSION

            [STRUCT_OPS]
            @scx_enqueue_dispatch @scx_dispatch @scx_cpu_release @scx_unlocked @scx_any @scx_idle @cpumask @tcp_cubic
                @tcp_dctcp @tcp_bbr @tcp_ca @hid_bpf @scx_select_cpu
            @generic if since:6.12
            @qdisc if ops:Qdisc_ops

            [SYSCALL]
            @scx_unlocked @scx_any @scx_idle @cpumask @crypto_setup @test @hid_bpf_syscall
            @generic if since:6.12

            [tracing]
            @scx_any @scx_idle @rstat @cpumask @generic @skb @test @keys
            @socket_iterator if attach:TRACE_ITER
            @fs @fsverity if type:LSM

            [every_type]
            @rqspinlock @map_iter @common @arena

            [SCHED_CLS]
            @crypto @nf_nat @conntrack @xfrm_interface @skb @skb_meta @tcp_reqsk @test @fou
            @generic if since:6.12

            [SCHED_ACT]
            @crypto @skb @skb_meta

            [XDP]
            @crypto @nf_nat @conntrack @nf_flow @xfrm_state @xdp_packet @xdp_metadata
            @generic if since:6.12

            [cgroup]
            @generic if since:6.12
            @skb @sock_addr @sock_ops

            [modify_return]
            @mptcp_fmodret @test_modify_return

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
            @tracing if since:6.12

            [CGROUP_SKB CGROUP_SOCK CGROUP_DEVICE CGROUP_SOCK_ADDR CGROUP_SOCKOPT CGROUP_SYSCTL]
            @cgroup

            [SOCK_OPS]
            @cgroup if since:6.18

            [LWT_IN LWT_OUT LWT_XMIT LWT_SEG6LOCAL]
            @lwt
            """;

    private KfuncOffers() {}
}
