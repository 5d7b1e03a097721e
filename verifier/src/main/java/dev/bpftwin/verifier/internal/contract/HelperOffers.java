package dev.bpftwin.verifier.internal.contract;

/**
 * The helpers of each program type. A value names a variant of the signature, or is {@code none}. Predicts each type's
 * {@code get_func_proto}, and {@code bpf_base_func_proto}.
 */
final class HelperOffers {
    static final String TEXT = """
            [base]
            get_task_stack : sleepable if has:TASK_HELPERS_EVERYWHERE cap:BPF cap:PERFMON sleepable
            map_lookup_elem map_update_elem map_delete_elem map_push_elem map_pop_elem map_peek_elem
                map_lookup_percpu_elem get_prandom_u32 get_numa_node_id tail_call ktime_get_ns ktime_get_boot_ns
                ktime_get_tai_ns ringbuf_output ringbuf_reserve ringbuf_submit ringbuf_discard ringbuf_query strncmp
            strtol strtoul if has:NUMBER_PARSING_EVERYWHERE
            get_smp_processor_id : raw
            get_current_pid_tgid get_ns_current_pid_tgid if has:PIDS_EVERYWHERE
            get_current_uid_gid if has:TASK_HELPERS_EVERYWHERE
            spin_lock spin_unlock jiffies64 timer_init timer_set_callback timer_start timer_cancel kptr_xchg
                for_each_map_elem loop user_ringbuf_drain ringbuf_reserve_dynptr ringbuf_submit_dynptr
                ringbuf_discard_dynptr dynptr_from_mem dynptr_read dynptr_write dynptr_data if cap:BPF
            per_cpu_ptr this_cpu_ptr if !has:PER_CPU_HELPERS_NEED_PERFMON cap:BPF
            cgrp_storage_get cgrp_storage_delete if has:CGROUP_LOCAL_STORAGE cap:BPF config:CGROUPS
            get_current_cgroup_id get_current_ancestor_cgroup_id if has:CGROUP_IDS_EVERYWHERE cap:BPF config:CGROUPS
            current_task_under_cgroup if has:TASK_HELPERS_EVERYWHERE cap:BPF config:CGROUPS
            get_cgroup_classid : curr if has:TASK_HELPERS_EVERYWHERE cap:BPF config:CGROUP_NET_CLASSID
            task_storage_get task_storage_delete if has:TASK_HELPERS_EVERYWHERE cap:BPF
            trace_printk trace_vprintk if cap:BPF cap:PERFMON config:BPF_EVENTS
            get_current_task get_current_task_btf probe_read_user probe_read_user_str snprintf_btf snprintf
                task_pt_regs if cap:BPF cap:PERFMON
            get_current_comm copy_from_user copy_from_user_task perf_event_read send_signal send_signal_thread
                get_task_stack get_branch_snapshot find_vma if has:TASK_HELPERS_EVERYWHERE cap:BPF cap:PERFMON
            probe_read_kernel probe_read_kernel_str if cap:BPF cap:PERFMON !lockdown:confidentiality
            perf_event_read_value if has:PERF_COUNTERS_EVERYWHERE cap:BPF cap:PERFMON config:BPF_EVENTS
            per_cpu_ptr this_cpu_ptr if cap:BPF cap:PERFMON

            [network]
            skc_to_tcp6_sock skc_to_tcp_sock skc_to_tcp_timewait_sock skc_to_tcp_request_sock skc_to_udp6_sock
                skc_to_unix_sock skc_to_mptcp_sock if cap:PERFMON
            ktime_get_coarse_ns
            @base

            [cgroup]
            get_local_storage
            get_retval set_retval : none if type:CGROUP_SOCK,CGROUP_SOCK_ADDR !has:RETVAL_IN_SOCKET_HOOKS
            get_retval set_retval if
                !attach:CGROUP_INET_INGRESS,CGROUP_INET_EGRESS,CGROUP_SOCK_OPS,*_RECVMSG,*_GETPEERNAME,*_GETSOCKNAME

            [current_task]
            get_current_uid_gid get_current_comm if !has:TASK_HELPERS_EVERYWHERE
            get_cgroup_classid : curr if !has:TASK_HELPERS_EVERYWHERE config:CGROUP_NET_CLASSID
            current_task_under_cgroup if has:CGROUP_PROGRAMS_TEST_MEMBERSHIP !has:TASK_HELPERS_EVERYWHERE
            get_current_pid_tgid if !has:PIDS_EVERYWHERE
            get_current_cgroup_id get_current_ancestor_cgroup_id if !has:CGROUP_IDS_EVERYWHERE

            [probing]
            copy_from_user copy_from_user_task : none if !has:SLEEPING_HELPERS_ARE_MARKED !sleepable
            get_task_stack : sleepable if !has:TASK_HELPERS_EVERYWHERE sleepable
            get_smp_processor_id get_func_ip
            probe_read probe_read_str if config:ARCH_HAS_NON_OVERLAPPING_ADDRESS_SPACE !lockdown:confidentiality
            probe_write_user if cap:SYS_ADMIN !lockdown:integrity
            map_lookup_elem map_update_elem map_delete_elem map_push_elem map_pop_elem map_peek_elem
                map_lookup_percpu_elem ktime_get_ns ktime_get_boot_ns tail_call get_current_task get_current_task_btf
                task_pt_regs get_current_uid_gid get_current_comm get_numa_node_id perf_event_read get_prandom_u32
                probe_read_user probe_read_user_str send_signal send_signal_thread ringbuf_output ringbuf_reserve
                ringbuf_submit ringbuf_discard ringbuf_query jiffies64 get_task_stack copy_from_user copy_from_user_task
                snprintf_btf per_cpu_ptr this_cpu_ptr task_storage_get task_storage_delete for_each_map_elem snprintf
                get_branch_snapshot find_vma if !has:TASK_HELPERS_EVERYWHERE
            perf_event_read_value if !has:TRACING_USES_BASE_HELPERS
            trace_printk trace_vprintk if !has:TASK_HELPERS_EVERYWHERE config:BPF_EVENTS
            probe_read_kernel probe_read_kernel_str if !has:TASK_HELPERS_EVERYWHERE !lockdown:confidentiality
            current_task_under_cgroup if !has:TASK_HELPERS_EVERYWHERE
            get_current_pid_tgid get_ns_current_pid_tgid if !has:PIDS_EVERYWHERE
            get_current_cgroup_id if !has:CGROUP_IDS_EVERYWHERE config:CGROUPS
            get_current_ancestor_cgroup_id if !has:CGROUP_IDS_EVERYWHERE has:TRACING_ANCESTOR_CGROUP_ID config:CGROUPS
            @base if has:TRACING_FALLS_BACK_TO_BASE

            [KPROBE]
            get_stack : sleepable if sleepable
            get_func_ip : kprobe_multi if attach:TRACE_KPROBE_MULTI,TRACE_KPROBE_SESSION
            get_func_ip : kprobe_multi if has:UPROBE_MULTI_HELPERS attach:TRACE_UPROBE_MULTI,TRACE_UPROBE_SESSION
            perf_event_output get_stackid get_stack get_func_ip get_attach_cookie
            override_return if config:BPF_KPROBE_OVERRIDE
            @probing

            [TRACEPOINT]
            perf_event_output get_stackid get_stack get_attach_cookie
            @probing

            [PERF_EVENT]
            perf_event_output get_stack perf_prog_read_value read_branch_records get_attach_cookie
            get_stackid : pe
            @probing

            [RAW_TRACEPOINT]
            perf_event_output get_stackid
            get_stack : raw_tp
            get_attach_cookie if has:RAW_TRACEPOINT_COOKIES
            @probing

            [TRACING]
            skb_output xdp_output skc_to_tcp6_sock skc_to_tcp_sock skc_to_tcp_timewait_sock skc_to_tcp_request_sock
                skc_to_udp6_sock skc_to_unix_sock skc_to_mptcp_sock sock_from_file if config:NET
            sk_storage_get sk_storage_delete : tracing if config:NET has:TRACING_SOCKET_STORAGE
            get_socket_cookie : ptr if config:NET has:TRACING_SOCKET_COOKIES
            xdp_get_buff_len : trace if config:NET
            seq_printf seq_write seq_printf_btf if attach:TRACE_ITER
            d_path
            get_func_arg get_func_ret get_func_arg_cnt if trampoline
            get_attach_cookie if trampoline has:TRAMPOLINE_COOKIES
            get_func_arg get_func_arg_cnt if attach:TRACE_RAW_TP has:RAW_TRACEPOINT_ARGUMENT_HELPERS
            get_attach_cookie if has:RAW_TRACEPOINT_COOKIES type:TRACING attach:TRACE_RAW_TP
            get_attach_cookie : none
            @RAW_TRACEPOINT
            @socket_iterator if attach:TRACE_ITER target:bpf_iter_tcp has:MORE_SOCKET_OPTION_CALLERS
            @socket_iterator if attach:TRACE_ITER target:bpf_iter_unix has:UNIX_ITERATOR_SOCKET_OPTIONS

            [LSM]
            ima_inode_hash ima_file_hash : none if !has:SLEEPING_HELPERS_ARE_MARKED !sleepable
            inode_storage_get inode_storage_delete bprm_opts_set ima_inode_hash ima_file_hash
            spin_lock spin_unlock if has:LSM_SPIN_LOCKS
            sk_storage_get sk_storage_delete if config:NET
            get_attach_cookie if trampoline has:TRAMPOLINE_COOKIES
            setsockopt getsockopt if config:NET attach:LSM_CGROUP
                target:bpf_lsm_sock_graft,bpf_lsm_inet_csk_clone,bpf_lsm_inet_conn_established
            setsockopt getsockopt if config:NET attach:LSM_CGROUP
                target:bpf_lsm_socket_post_create,bpf_lsm_socket_socketpair
            get_attach_cookie : none
            @cgroup if attach:LSM_CGROUP
            @TRACING

            [SYSCALL]
            sys_bpf if cap:PERFMON
            sys_bpf if !has:SYS_BPF_NEEDS_PERFMON
            @loading if cap:PERFMON
            @loading if !has:SYSCALL_HELPERS_NEED_PERFMON
            @base

            [loading]
            btf_find_by_name_kind sys_close kallsyms_lookup_name
            @TRACING

            [cgroup_base]
            perf_event_output
            @cgroup
            get_current_uid_gid get_current_cgroup_id if !has:CGROUP_PROGRAMS_SEE_TASK
            @current_task if has:CGROUP_PROGRAMS_SEE_TASK !has:TASK_HELPERS_EVERYWHERE
            @base

            [CGROUP_DEVICE]
            @cgroup_base

            [CGROUP_SYSCTL]
            sysctl_get_name sysctl_get_current_value sysctl_get_new_value sysctl_set_new_value ktime_get_coarse_ns
                strtol strtoul
            @cgroup_base

            [CGROUP_SOCKOPT]
            sk_storage_get sk_storage_delete if config:NET
            get_netns_cookie if has:MORE_NETNS_COOKIES config:NET
            setsockopt getsockopt if has:MORE_SOCKET_OPTION_CALLERS config:NET attach:CGROUP_SETSOCKOPT
            tcp_sock if config:INET
            @cgroup_base

            [NETFILTER]
            @base

            [CGROUP_SOCK]
            get_socket_cookie get_netns_cookie perf_event_output ktime_get_coarse_ns
            sk_storage_get : cg_sock
            setsockopt getsockopt : sock_addr if attach:CGROUP_INET_SOCK_CREATE has:SOCKET_CREATION_OPTIONS
            @cgroup
            @current_task if !has:TASK_HELPERS_EVERYWHERE
            @base

            [CGROUP_SOCK_ADDR]
            bind if attach:CGROUP_INET4_CONNECT,CGROUP_INET6_CONNECT
            get_socket_cookie get_netns_cookie perf_event_output sk_storage_get sk_storage_delete
            sk_lookup_tcp sk_lookup_udp skc_lookup_tcp : sock_addr if config:INET
            sk_release if config:INET
            setsockopt getsockopt : none if has:NO_SOCKET_OPTIONS_IN_UNIX_NAME_HOOKS attach:CGROUP_UNIX_GET*
            setsockopt getsockopt : sock_addr if attach:CGROUP_INET4_CONNECT,CGROUP_INET6_CONNECT
            setsockopt getsockopt : sock_addr if has:MORE_SOCKET_OPTION_CALLERS
            @cgroup
            @current_task if !has:TASK_HELPERS_EVERYWHERE
            @network

            [SOCKET_FILTER]
            skb_load_bytes skb_load_bytes_relative get_socket_cookie get_socket_uid perf_event_output
            get_netns_cookie if has:SOCKET_FILTER_NETNS_COOKIE
            @network

            [CGROUP_SKB]
            sk_fullsock sk_storage_get sk_storage_delete perf_event_output
            skb_cgroup_id skb_ancestor_cgroup_id sk_cgroup_id sk_ancestor_cgroup_id if config:SOCK_CGROUP_DATA
            sk_lookup_tcp sk_lookup_udp sk_release skc_lookup_tcp tcp_sock get_listener_sock skb_ecn_set_ce if
                config:INET
            @cgroup
            @SOCKET_FILTER

            [SCHED_CLS]
            skb_store_bytes skb_load_bytes skb_load_bytes_relative skb_pull_data csum_diff csum_update csum_level
                l3_csum_replace l4_csum_replace clone_redirect get_cgroup_classid skb_vlan_push skb_vlan_pop
                skb_change_proto skb_change_type skb_adjust_room skb_change_tail skb_change_head skb_get_tunnel_key
                skb_get_tunnel_opt redirect redirect_neigh redirect_peer get_route_realm get_hash_recalc
                set_hash_invalid set_hash perf_event_output get_smp_processor_id skb_under_cgroup get_socket_cookie
                get_socket_uid fib_lookup check_mtu sk_fullsock sk_storage_get sk_storage_delete
            skb_set_tunnel_key skb_set_tunnel_opt if config:BPF_EVENTS
            get_netns_cookie if has:TC_NETNS_COOKIE
            skb_get_xfrm_state if config:XFRM
            skb_cgroup_classid if config:CGROUP_NET_CLASSID
            skb_cgroup_id skb_ancestor_cgroup_id if config:SOCK_CGROUP_DATA
            sk_lookup_tcp sk_lookup_udp sk_release tcp_sock get_listener_sock skc_lookup_tcp tcp_check_syncookie
                skb_ecn_set_ce tcp_gen_syncookie sk_assign skb_set_tstamp if config:INET
            tcp_raw_gen_syncookie_ipv4 tcp_raw_gen_syncookie_ipv6 tcp_raw_check_syncookie_ipv4
                tcp_raw_check_syncookie_ipv6 if config:INET config:SYN_COOKIES
            @network

            [XDP]
            perf_event_output get_smp_processor_id csum_diff xdp_adjust_head xdp_adjust_meta redirect redirect_map
                xdp_adjust_tail xdp_get_buff_len xdp_load_bytes xdp_store_bytes fib_lookup check_mtu
            sk_lookup_udp sk_lookup_tcp sk_release skc_lookup_tcp tcp_check_syncookie tcp_gen_syncookie if config:INET
            tcp_raw_gen_syncookie_ipv4 tcp_raw_gen_syncookie_ipv6 tcp_raw_check_syncookie_ipv4
                tcp_raw_check_syncookie_ipv6 if config:INET config:SYN_COOKIES
            @network

            [SOCK_OPS]
            setsockopt getsockopt : sock_addr
            sock_ops_cb_flags_set sock_map_update sock_hash_update get_socket_cookie perf_event_output sk_storage_get
                sk_storage_delete
            get_netns_cookie if has:MORE_NETNS_COOKIES
            load_hdr_opt store_hdr_opt reserve_hdr_opt tcp_sock if config:INET
            @cgroup
            @network

            [SK_MSG]
            msg_redirect_map msg_redirect_hash msg_apply_bytes msg_cork_bytes msg_pull_data msg_push_data msg_pop_data
                perf_event_output sk_storage_get sk_storage_delete
            get_netns_cookie if has:MORE_NETNS_COOKIES
            get_current_uid_gid if !has:TASK_HELPERS_EVERYWHERE
            get_cgroup_classid : curr if !has:TASK_HELPERS_EVERYWHERE config:CGROUP_NET_CLASSID
            get_current_pid_tgid if !has:PIDS_EVERYWHERE
            get_current_cgroup_id get_current_ancestor_cgroup_id if !has:CGROUP_IDS_EVERYWHERE config:CGROUPS
            @network

            [SK_SKB]
            skb_store_bytes skb_load_bytes skb_pull_data skb_change_tail skb_change_head skb_adjust_room
                get_socket_cookie get_socket_uid sk_redirect_map sk_redirect_hash perf_event_output
            sk_lookup_tcp sk_lookup_udp sk_release skc_lookup_tcp if config:INET
            @network

            [FLOW_DISSECTOR]
            skb_load_bytes
            @network

            [LWT_OUT]
            skb_load_bytes skb_pull_data csum_diff get_cgroup_classid get_route_realm get_hash_recalc
                perf_event_output get_smp_processor_id skb_under_cgroup
            @network

            [LWT_IN]
            lwt_push_encap
            @LWT_OUT

            [LWT_XMIT]
            skb_get_tunnel_key skb_get_tunnel_opt redirect clone_redirect skb_change_tail skb_change_head
                skb_store_bytes csum_update csum_level l3_csum_replace l4_csum_replace set_hash_invalid lwt_push_encap
            skb_set_tunnel_key skb_set_tunnel_opt if config:BPF_EVENTS
            @LWT_OUT

            [LWT_SEG6LOCAL]
            lwt_seg6_store_bytes lwt_seg6_action lwt_seg6_adjust_srh if config:IPV6_SEG6_BPF
            skb_pull_data : none if has:NO_PULL_IN_SEG6LOCAL
            @LWT_OUT

            [SK_REUSEPORT]
            sk_select_reuseport skb_load_bytes skb_load_bytes_relative ktime_get_coarse_ns
            get_socket_cookie : ptr if has:REUSEPORT_MIGRATION
            @base

            [SK_LOOKUP]
            perf_event_output sk_release
            sk_assign : lookup
            @network

            [tcp_congestion_ops]
            tcp_send_ack sk_storage_get sk_storage_delete ktime_get_coarse_ns
            setsockopt getsockopt if !target:release has:MORE_SOCKET_OPTION_CALLERS
            @base

            [sched_ext_ops]
            task_storage_get task_storage_delete if !has:TASK_HELPERS_EVERYWHERE
            @base

            [LIRC_MODE2]
            rc_repeat rc_keydown rc_pointer_rel map_lookup_elem map_update_elem map_delete_elem map_push_elem
                map_pop_elem map_peek_elem ktime_get_ns ktime_get_boot_ns tail_call get_prandom_u32
            trace_printk if cap:PERFMON

            [socket_iterator]
            setsockopt getsockopt

            [SCHED_ACT]
            @SCHED_CLS

            [RAW_TRACEPOINT_WRITABLE]
            @RAW_TRACEPOINT

            [STRUCT_OPS]
            @tcp_congestion_ops if ops:tcp_congestion_ops
            @sched_ext_ops if ops:sched_ext_ops
            @base if ops:Qdisc_ops,hid_bpf_ops,sched_ext_ops_cid,io_uring_bpf_ops,smc_hs_ctrl,binfmt_misc_ops
            """;

    private HelperOffers() {}
}
