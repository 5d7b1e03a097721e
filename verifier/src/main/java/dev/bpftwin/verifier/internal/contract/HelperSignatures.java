package dev.bpftwin.verifier.internal.contract;

/**
 * What each helper takes and returns, in the order of their numbers. {@link SignatureNotation} reads the rows. A row is
 * one {@code struct bpf_func_proto}.
 */
final class HelperSignatures {
    static final String TEXT = """
            [all]
            map_lookup_elem : map key -> value? packet
            map_update_elem : map key value any -> int packet
            map_delete_elem : map key -> int packet
            probe_read : mem+uninit+write size0 any -> int gpl
            ktime_get_ns : -> int
            trace_printk : mem+const size -> int gpl
            get_prandom_u32 : -> int
            get_smp_processor_id : -> int fastcall if has:FAST_CALLS
            get_smp_processor_id : -> int
            get_smp_processor_id/raw : -> int
            skb_store_bytes : ctx any mem+const size any -> int
            l3_csum_replace : ctx any any any any -> int
            l4_csum_replace : ctx any any any any -> int
            tail_call : ctx map any -> void
            clone_redirect : ctx any any -> int
            get_current_pid_tgid : -> int
            get_current_uid_gid : -> int
            get_current_comm : mem+uninit+write size -> int
            get_cgroup_classid : ctx -> int
            get_cgroup_classid/curr : -> int
            skb_vlan_push : ctx any any -> int
            skb_vlan_pop : ctx -> int
            skb_get_tunnel_key : ctx mem+uninit+write size any -> int
            skb_set_tunnel_key : ctx mem+const size any -> int
            perf_event_read : map any -> int gpl
            redirect : any any -> int
            get_route_realm : ctx -> int
            perf_event_output : ctx map any mem+const size0 -> int gpl
            skb_load_bytes : ctx any mem+uninit+write size -> int
            get_stackid : ctx map any -> int gpl
            get_stackid/pe : ctx map any -> int
            csum_diff : mem+const? size0 mem+const? size0 any -> int packet
            skb_get_tunnel_opt : ctx mem+uninit+write size -> int
            skb_set_tunnel_opt : ctx mem+const size -> int
            skb_change_proto : ctx any any -> int
            skb_change_type : ctx any -> int
            skb_under_cgroup : ctx map any -> int
            get_hash_recalc : ctx -> int
            get_current_task : -> int gpl
            probe_write_user : any mem+const size -> int gpl
            current_task_under_cgroup : map any -> int
            skb_change_tail : ctx any any -> int
            skb_pull_data : ctx any -> int
            csum_update : ctx any -> int
            set_hash_invalid : ctx -> int
            get_numa_node_id : -> int
            skb_change_head : ctx any any -> int
            xdp_adjust_head : ctx any -> int
            probe_read_str : mem+uninit+write size0 any -> int gpl
            get_socket_cookie : ctx -> int
            get_socket_cookie/ptr : anysock? -> int if has:NULLABLE_OWNER_ARGUMENTS
            get_socket_cookie/ptr : anysock -> int
            get_socket_uid : ctx -> int
            set_hash : ctx any -> int
            setsockopt : anysock any any mem+const size -> int
            setsockopt/sock_addr : ctx any any mem+const size -> int
            skb_adjust_room : ctx any any any -> int
            redirect_map : map any any -> int
            sk_redirect_map : ctx map any any -> int
            sock_map_update : ctx map key any -> int packet
            xdp_adjust_meta : ctx any -> int
            perf_event_read_value : map any mem+uninit+write size -> int gpl
            perf_prog_read_value : ctx mem+uninit+write size -> int gpl
            getsockopt : anysock any any mem+uninit+write size -> int
            getsockopt/sock_addr : ctx any any mem+uninit+write size -> int
            override_return : ctx any -> int gpl
            sock_ops_cb_flags_set : ctx any -> int
            msg_redirect_map : ctx map any any -> int
            msg_apply_bytes : ctx any -> int
            msg_cork_bytes : ctx any -> int
            msg_pull_data : ctx any any any -> int
            bind : ctx mem+const size -> int
            xdp_adjust_tail : ctx any -> int
            skb_get_xfrm_state : ctx any mem+uninit+write size any -> int
            get_stack : ctx mem+uninit+write size0 any -> int gpl
            get_stack/raw_tp : ctx mem+uninit+write size0 any -> int gpl if has:HELPERS_DECLARE_ACCESS
            get_stack/raw_tp : ctx mem+const size0 any -> int gpl
            get_stack/sleepable : ctx mem+uninit+write size0 any -> int gpl sleeps if has:STACK_HELPERS_SLEEP
            get_stack/sleepable : ctx mem+uninit+write size0 any -> int gpl
            skb_load_bytes_relative : ctx any mem+uninit+write size any -> int
            fib_lookup : ctx mem+write size any -> int gpl if has:HELPERS_DECLARE_ACCESS
            fib_lookup : ctx mem size any -> int gpl
            sock_hash_update : ctx map key any -> int packet
            msg_redirect_hash : ctx map key any -> int
            sk_redirect_hash : ctx map key any -> int
            lwt_push_encap : ctx any mem+const size -> int
            lwt_seg6_store_bytes : ctx any mem+const size -> int
            lwt_seg6_adjust_srh : ctx any any -> int
            lwt_seg6_action : ctx any mem+const size -> int
            rc_repeat : ctx -> int gpl
            rc_keydown : ctx any any any -> int gpl
            skb_cgroup_id : ctx -> int
            get_current_cgroup_id : -> int
            get_local_storage : map any -> value
            sk_select_reuseport : ctx map key any -> int
            skb_ancestor_cgroup_id : ctx any -> int
            sk_lookup_tcp : ctx mem+const size0 any any -> sock? packet if has:EMPTY_SOCKET_TUPLES
            sk_lookup_tcp : ctx mem+const size any any -> sock? packet
            sk_lookup_tcp/sock_addr : ctx mem+const size0 any any -> sock? if has:EMPTY_SOCKET_TUPLES
            sk_lookup_tcp/sock_addr : ctx mem+const size any any -> sock?
            sk_lookup_udp : ctx mem+const size0 any any -> sock? packet if has:EMPTY_SOCKET_TUPLES
            sk_lookup_udp : ctx mem+const size any any -> sock? packet
            sk_lookup_udp/sock_addr : ctx mem+const size0 any any -> sock? if has:EMPTY_SOCKET_TUPLES
            sk_lookup_udp/sock_addr : ctx mem+const size any any -> sock?
            sk_release : anysock+release -> int
            map_push_elem : map value any -> int packet
            map_pop_elem : map value+uninit+write -> int
            map_peek_elem : map value+uninit+write -> int
            msg_push_data : ctx any any any -> int
            msg_pop_data : ctx any any any -> int
            rc_pointer_rel : ctx any any -> int gpl
            spin_lock : lock -> void
            spin_unlock : lock -> void
            sk_fullsock : sock_common -> sock?
            tcp_sock : sock_common -> tcp_sock?
            skb_ecn_set_ce : ctx -> int
            get_listener_sock : sock_common -> sock?
            skc_lookup_tcp : ctx mem+const size0 any any -> sock_common? packet if has:EMPTY_SOCKET_TUPLES
            skc_lookup_tcp : ctx mem+const size any any -> sock_common? packet
            skc_lookup_tcp/sock_addr : ctx mem+const size0 any any -> sock_common? if has:EMPTY_SOCKET_TUPLES
            skc_lookup_tcp/sock_addr : ctx mem+const size any any -> sock_common?
            tcp_check_syncookie : anysock mem+const size mem+const size -> int gpl packet
            sysctl_get_name : ctx mem+write size any -> int if has:SYSCTL_NAME_IS_WRITTEN
            sysctl_get_name : ctx mem size any -> int
            sysctl_get_current_value : ctx mem+uninit+write size -> int
            sysctl_get_new_value : ctx mem+uninit+write size -> int
            sysctl_set_new_value : ctx mem+const size -> int
            strtol : mem+const size any integer(8) -> int if !has:INTEGER_RESULTS_ARE_MEMORY
            strtol : mem+const size any mem(8)+aligned+uninit+write -> int
            strtoul : mem+const size any integer(8) -> int if !has:INTEGER_RESULTS_ARE_MEMORY
            strtoul : mem+const size any mem(8)+aligned+uninit+write -> int
            sk_storage_get : map anysock value? any -> value?
            sk_storage_get/tracing : map object(sock_common)? value? any -> value? if has:NULLABLE_OWNER_ARGUMENTS
            sk_storage_get/tracing : map object(sock_common) value? any -> value?
            sk_storage_get/cg_sock : map ctx value? any -> value?
            sk_storage_delete : map anysock -> int
            sk_storage_delete/tracing : map object(sock_common)? -> int if has:NULLABLE_OWNER_ARGUMENTS
            sk_storage_delete/tracing : map object(sock_common) -> int
            send_signal : any -> int
            tcp_gen_syncookie : anysock mem+const size mem+const size -> int gpl packet
            skb_output : object(sk_buff) map any mem+const size0 -> int gpl
            probe_read_user : mem+uninit+write size0 any -> int gpl
            probe_read_kernel : mem+uninit+write size0 any -> int gpl
            probe_read_user_str : mem+uninit+write size0 any -> int gpl
            probe_read_kernel_str : mem+uninit+write size0 any -> int gpl
            tcp_send_ack : object(tcp_sock) any -> int
            send_signal_thread : any -> int
            jiffies64 : -> int
            read_branch_records : ctx mem+write? size0 any -> int gpl if has:HELPERS_DECLARE_ACCESS
            read_branch_records : ctx mem? size0 any -> int gpl
            get_ns_current_pid_tgid : any any mem+uninit+write size -> int
            xdp_output : object(xdp_buff) map any mem+const size0 -> int gpl
            get_netns_cookie : ctx? -> int
            get_current_ancestor_cgroup_id : any -> int
            sk_assign : ctx anysock any -> int
            sk_assign/lookup : ctx sock? any -> int
            ktime_get_boot_ns : -> int
            seq_printf : object(seq_file) mem+const size mem+const? size0 -> int gpl
            seq_write : object(seq_file) mem+const size0 -> int gpl
            sk_cgroup_id : anysock -> int
            sk_ancestor_cgroup_id : anysock any -> int
            ringbuf_output : map mem+const size0 any -> int
            ringbuf_reserve : map amount any -> mem+ringbuf? if has:RINGBUF_RECORDS_ARE_TYPED
            ringbuf_reserve : map amount any -> mem?
            ringbuf_submit : record+release any -> void
            ringbuf_discard : record+release any -> void
            ringbuf_query : map any -> int
            csum_level : ctx any -> int
            skc_to_tcp6_sock : anysock -> object(tcp6_sock)?
            skc_to_tcp_sock : anysock -> object(tcp_sock)?
            skc_to_tcp_timewait_sock : anysock -> object(tcp_timewait_sock)?
            skc_to_tcp_request_sock : anysock -> object(tcp_request_sock)?
            skc_to_udp6_sock : anysock -> object(udp6_sock)?
            get_task_stack : object(task_struct) mem+uninit+write size0 any -> int
            get_task_stack/sleepable : object(task_struct) mem+uninit+write size0 any -> int sleeps if
                has:STACK_HELPERS_SLEEP
            get_task_stack/sleepable : object(task_struct) mem+uninit+write size0 any -> int
            load_hdr_opt : ctx mem+write size any -> int if has:HEADER_OPTION_IS_WRITTEN
            load_hdr_opt : ctx mem size any -> int
            store_hdr_opt : ctx mem+const size any -> int
            reserve_hdr_opt : ctx any any -> int
            inode_storage_get : map object(inode)? value? any -> value? if has:NULLABLE_OWNER_ARGUMENTS
            inode_storage_get : map object(inode) value? any -> value?
            inode_storage_delete : map object(inode)? -> int if has:NULLABLE_OWNER_ARGUMENTS
            inode_storage_delete : map object(inode) -> int
            d_path : object(path) mem+write size0 -> int if has:D_PATH_IS_WRITTEN
            d_path : object(path) mem size0 -> int
            copy_from_user : mem+uninit+write size0 any -> int sleeps
            snprintf_btf : mem+write size mem+const size any -> int if has:HELPERS_DECLARE_ACCESS
            snprintf_btf : mem size mem+const size any -> int
            seq_printf_btf : object(seq_file) mem+const size0 any -> int gpl
            skb_cgroup_classid : ctx -> int
            redirect_neigh : any mem+const? size0 any -> int
            per_cpu_ptr : percpu any -> pointee+const? if has:READ_ONLY_MEMORY
            per_cpu_ptr : percpu any -> pointee?
            this_cpu_ptr : percpu -> pointee+const if has:READ_ONLY_MEMORY
            this_cpu_ptr : percpu -> pointee
            redirect_peer : any any -> int
            task_storage_get : map object(task_struct)? value? any -> value? if has:NULLABLE_OWNER_ARGUMENTS
            task_storage_get : map object(task_struct) value? any -> value?
            task_storage_delete : map object(task_struct)? -> int if has:NULLABLE_OWNER_ARGUMENTS
            task_storage_delete : map object(task_struct) -> int
            get_current_task_btf : -> object(task_struct)+trusted gpl if has:TRUSTED_POINTERS
            get_current_task_btf : -> object(task_struct) gpl
            bprm_opts_set : object(linux_binprm) any -> int
            ktime_get_coarse_ns : -> int
            ima_inode_hash : object(inode) mem+uninit+write size -> int sleeps
            sock_from_file : object(file) -> object(socket)?
            check_mtu : ctx any integer(4) any any -> int gpl if !has:INTEGER_RESULTS_ARE_MEMORY
            check_mtu : ctx any mem(4)+aligned+write any any -> int gpl if has:MTU_LENGTH_IS_READ
            check_mtu : ctx any mem(4)+aligned+uninit+write any any -> int gpl
            for_each_map_elem : map callback stack? any -> int
            snprintf : mem+write? size0 string mem+const? size0 -> int gpl if has:HELPERS_DECLARE_ACCESS
            snprintf : mem? size0 string mem+const? size0 -> int gpl
            sys_bpf : any mem+const size -> int sleeps if has:SYSCALL_HELPERS_SLEEP
            sys_bpf : any mem+const size -> int
            btf_find_by_name_kind : mem+const size any any -> int sleeps if has:TYPE_SEARCH_SLEEPS
            btf_find_by_name_kind : mem+const size any any -> int
            sys_close : any -> int sleeps if has:SYSCALL_HELPERS_SLEEP
            sys_close : any -> int
            timer_init : timer map any -> int gpl
            timer_set_callback : timer callback -> int gpl
            timer_start : timer any any -> int gpl
            timer_cancel : timer -> int gpl
            get_func_ip : ctx -> int gpl
            get_func_ip/kprobe_multi : ctx -> int
            get_attach_cookie : ctx -> int
            task_pt_regs : object(task_struct) -> object(pt_regs) gpl
            get_branch_snapshot : mem+uninit+write size0 -> int gpl
            trace_vprintk : mem+const size mem+const? size0 -> int gpl
            skc_to_unix_sock : anysock -> object(unix_sock)?
            kallsyms_lookup_name : mem size0 any integer(8) -> int if !has:INTEGER_RESULTS_ARE_MEMORY
            kallsyms_lookup_name : mem+const size0 any mem(8)+aligned+uninit+write -> int if has:HELPERS_DECLARE_ACCESS
            kallsyms_lookup_name : mem size0 any mem(8)+aligned+uninit+write -> int
            find_vma : object(task_struct) any callback stack? any -> int
            loop : scalar callback stack? any -> int if has:LOOP_COUNT_IS_SCALAR
            loop : any callback stack? any -> int
            strncmp : mem+const size string -> int if has:STRNCMP_ONLY_READS
            strncmp : mem size string -> int
            get_func_arg : ctx any integer(8) -> int if !has:INTEGER_RESULTS_ARE_MEMORY
            get_func_arg : ctx any mem(8)+aligned+uninit+write -> int
            get_func_ret : ctx integer(8) -> int if !has:INTEGER_RESULTS_ARE_MEMORY
            get_func_ret : ctx mem(8)+aligned+uninit+write -> int
            get_func_arg_cnt : ctx -> int
            get_retval : -> int
            set_retval : any -> int
            xdp_get_buff_len : ctx -> int
            xdp_get_buff_len/trace : object(xdp_buff) -> int
            xdp_load_bytes : ctx any mem+uninit+write size -> int
            xdp_store_bytes : ctx any mem+const size -> int if has:XDP_STORE_ONLY_READS
            xdp_store_bytes : ctx any mem+uninit+write size -> int
            copy_from_user_task : mem+uninit+write size0 any object(task_struct) any -> int gpl sleeps
            skb_set_tstamp : ctx any any -> int
            ima_file_hash : object(file) mem+uninit+write size -> int sleeps
            kptr_xchg : kptr object+release? -> object?
            map_lookup_percpu_elem : map key any -> value? packet
            skc_to_mptcp_sock : sock_common -> object(mptcp_sock)?
            dynptr_from_mem : mem+uninit+write size0 any dynptr+local+uninit+write -> int
            ringbuf_reserve_dynptr : map any any dynptr+reserved+uninit+write -> int
            ringbuf_submit_dynptr : dynptr+release+reserved any -> void
            ringbuf_discard_dynptr : dynptr+release+reserved any -> void
            dynptr_read : mem+uninit+write size0 dynptr+const any any -> int if has:CONSTANT_DYNPTRS
            dynptr_read : mem+uninit+write size0 dynptr any any -> int
            dynptr_write : dynptr+const any mem+const size0 any -> int if has:CONSTANT_DYNPTRS
            dynptr_write : dynptr any mem+const size0 any -> int
            dynptr_data : dynptr+const any amount -> mem? if has:CONSTANT_DYNPTRS
            dynptr_data : dynptr any amount -> mem?
            tcp_raw_gen_syncookie_ipv4 : mem(20)+const mem+const size0 -> int gpl packet if has:HELPERS_DECLARE_ACCESS
            tcp_raw_gen_syncookie_ipv4 : mem(20) mem size0 -> int gpl packet if has:EMPTY_SYNCOOKIE_HEADERS
            tcp_raw_gen_syncookie_ipv4 : mem(20) mem size -> int gpl packet
            tcp_raw_gen_syncookie_ipv6 : mem(40)+const mem+const size0 -> int gpl packet if has:HELPERS_DECLARE_ACCESS
            tcp_raw_gen_syncookie_ipv6 : mem(40) mem size0 -> int gpl packet if has:EMPTY_SYNCOOKIE_HEADERS
            tcp_raw_gen_syncookie_ipv6 : mem(40) mem size -> int gpl packet
            tcp_raw_check_syncookie_ipv4 : mem(20)+const mem(20)+const -> int gpl packet if has:HELPERS_DECLARE_ACCESS
            tcp_raw_check_syncookie_ipv4 : mem(20) mem(20) -> int gpl packet
            tcp_raw_check_syncookie_ipv6 : mem(40)+const mem(20)+const -> int gpl packet if has:HELPERS_DECLARE_ACCESS
            tcp_raw_check_syncookie_ipv6 : mem(40) mem(20) -> int gpl packet
            ktime_get_tai_ns : -> int
            user_ringbuf_drain : map callback stack? any -> int
            cgrp_storage_get : map object(cgroup)? value? any -> value? if has:CGROUP_LOCAL_STORAGE
                has:NULLABLE_OWNER_ARGUMENTS
            cgrp_storage_get : map object(cgroup) value? any -> value? if has:CGROUP_LOCAL_STORAGE
            cgrp_storage_delete : map object(cgroup)? -> int if has:CGROUP_LOCAL_STORAGE has:NULLABLE_OWNER_ARGUMENTS
            cgrp_storage_delete : map object(cgroup) -> int if has:CGROUP_LOCAL_STORAGE
            """;

    private HelperSignatures() {}
}
