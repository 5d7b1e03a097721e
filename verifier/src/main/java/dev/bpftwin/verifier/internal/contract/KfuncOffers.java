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
            @scx_all if !attached
            @scx_all if !has:SCHEDULER_KFUNCS_BY_CALLBACK
            @scx_by_callback if ops:sched_ext_ops,sched_ext_ops_cid
            @scx_ids if !has:SCHEDULER_ID_KFUNCS_ARE_CONFINED
            @cpumask @tcp_ca @hid_bpf @io_uring
            @fs_reads if ops:binfmt_misc_ops
            @binfmt if ops:binfmt_misc_ops target:load
            @congestion_algorithms if config:DYNAMIC_FTRACE
            @congestion_algorithms if has:CONGESTION_KFUNCS_WITHOUT_FTRACE
            @generic if has:GENERIC_KFUNCS
            @qdisc if ops:Qdisc_ops

            [scx_all]
            @scx_enqueue_dispatch @scx_dispatch @scx_cpu_release @scx_unlocked @scx_any @scx_select_cpu @scx_ids
                @scx_id_setup

            [scx_by_callback]
            @scx_any @scx_ids
            @scx_enqueue_dispatch if target:select_cpu,select_cid,enqueue,dispatch,sub_ecaps_updated
            @scx_select_cpu if ops:sched_ext_ops target:select_cpu,enqueue
            @scx_dispatch if target:dispatch,sub_ecaps_updated
            @scx_cpu_release if target:cpu_release
            @scx_outside_locks if target:init,init_task,init_cids,exit,dump,sub_attach,sub_detach,*_online,*_offline
            @scx_outside_locks if target:cgroup_*,cpuctl_* !target:cgroup_move,cpuctl_move
            @scx_id_setup if target:init_cids
            @scx_id_setup if target:init !has:SCHEDULER_ID_KFUNCS_ARE_CONFINED

            [scx_outside_locks]
            @scx_unlocked
            @scx_select_cpu if ops:sched_ext_ops

            [with_implicit_arguments]
            @generic @common @scx_all

            [SYSCALL]
            @scx_unlocked @scx_any @scx_ids @crypto_setup @hid_bpf_syscall @ksock_setup @ksock @wakeup_sources
            @test if has:TRACING_KFUNCS
            @scx_select_cpu if has:CPU_SELECTION_ANYWHERE
            @generic @cpumask if has:SYSCALL_GENERIC_KFUNCS

            [tracing]
            @scx_any @scx_ids @rstat @cpumask @generic @test @keys
            @scx_select_cpu if has:CPU_SELECTION_ANYWHERE !has:SCHEDULER_KFUNCS_BY_CALLBACK
            @session if type:TRACING attach:TRACE_FSESSION,TRACE_FSESSION_MULTI
            @ksock if type:LSM !target:bpf_lsm_socket_sendmsg
            @skb if has:TRACING_PACKET_DYNPTRS
            @socket_iterator if attach:TRACE_ITER
            @fs_reads @fs_writes @fsverity if type:LSM

            [every_type]
            @rqspinlock @map_iter @common @arena @memory_cgroup

            [SCHED_CLS]
            @crypto @nf_nat @conntrack @xfrm_interface @skb @skb_meta @tcp_reqsk @test @fou
            @generic if has:GENERIC_KFUNCS

            [SCHED_ACT]
            @crypto @skb @skb_meta

            [XDP]
            @crypto @nf_nat @conntrack @nf_flow @xfrm_state @xdp_packet @xdp_metadata
            @generic if has:XDP_GENERIC_KFUNCS

            [cgroup]
            @generic @skb @sock_addr @sock_ops @icmp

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

            [first_SCHED_CLS first_SCHED_ACT]
            @test

            [first_STRUCT_OPS]
            @tcp_ca
            @congestion_algorithms if config:DYNAMIC_FTRACE

            [TRACING LSM]
            @tracing if has:TRACING_KFUNCS

            [TRACEPOINT PERF_EVENT]
            @tracing if has:TRACEPOINT_KFUNCS

            [RAW_TRACEPOINT]
            @tracing if has:RAW_TRACEPOINT_KFUNCS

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
