package dev.bpftwin.verifier.internal.contract;

/**
 * The kfuncs, by the subsystem that offers them, each with its {@link Trait}s. A kernel has those that are in its BTF.
 * A section is one {@code struct btf_kfunc_id_set}, or the part of one that a filter tells apart.
 */
final class KfuncSets {
    static final String TEXT = """
            [session]
            bpf_session_is_return bpf_session_cookie

            [scx_enqueue_dispatch]
            scx_bpf_dsq_insert scx_bpf_dsq_insert___v2 __scx_bpf_dsq_insert_vtime : rcu implicit
            scx_bpf_dsq_insert_vtime scx_bpf_dispatch scx_bpf_dispatch_vtime : rcu

            [scx_dispatch]
            scx_bpf_dispatch_nr_slots scx_bpf_dispatch_cancel scx_bpf_dsq_move_to_local scx_bpf_dsq_move_to_local___v2
                scx_bpf_sub_dispatch : implicit
            scx_bpf_consume
            @scx_moves

            [scx_moves]
            scx_bpf_dsq_move_set_slice scx_bpf_dsq_move_set_vtime scx_bpf_dsq_move scx_bpf_dsq_move_vtime : rcu
            scx_bpf_dispatch_from_dsq_set_slice scx_bpf_dispatch_from_dsq_set_vtime scx_bpf_dispatch_from_dsq
                scx_bpf_dispatch_vtime_from_dsq : rcu

            [scx_cpu_release]
            scx_bpf_reenqueue_local : implicit

            [scx_unlocked]
            scx_bpf_create_dsq : sleeps implicit
            @scx_moves

            [scx_any]
            scx_bpf_dsq_nr_queued scx_bpf_destroy_dsq scx_bpf_dsq_reenq scx_bpf_reenqueue_local___v2 scx_bpf_kick_cid
                scx_bpf_cidperf_cap scx_bpf_cidperf_cur scx_bpf_cidperf_set scx_bpf_online_cmask scx_bpf_sub_grant
                scx_bpf_sub_revoke scx_bpf_sub_caps scx_bpf_sub_kill_bstr : implicit
            scx_bpf_nr_cpu_ids scx_bpf_nr_node_ids scx_bpf_now scx_bpf_nr_cids scx_bpf_nr_online_cids scx_bpf_this_cid
            bpf_iter_scx_dsq_new : new in_rcu implicit
            bpf_iter_scx_dsq_next : null next
            bpf_iter_scx_dsq_destroy : destroy
            scx_bpf_exit_bstr scx_bpf_error_bstr scx_bpf_dump_bstr scx_bpf_events : trusted implicit
            scx_bpf_task_running scx_bpf_task_cid : rcu
            scx_bpf_task_set_slice scx_bpf_task_set_dsq_vtime : rcu implicit
            scx_bpf_locked_rq : null implicit
            scx_bpf_dsq_peek scx_bpf_cid_curr : null in_rcu implicit
            scx_bpf_tid_to_task : null in_rcu
            scx_bpf_task_cgroup : acquire rcu implicit if config:CGROUP_SCHED
            @scx_cpu_numbers if !ops:sched_ext_ops_cid

            [scx_cpu_numbers]
            scx_bpf_kick_cpu scx_bpf_cpuperf_cap scx_bpf_cpuperf_cur scx_bpf_cpuperf_set scx_bpf_cpu_rq scx_bpf_cpu_node
                scx_bpf_test_and_clear_cpu_idle : implicit
            scx_bpf_get_possible_cpumask scx_bpf_get_online_cpumask : acquire
            scx_bpf_get_idle_cpumask_node scx_bpf_get_idle_cpumask scx_bpf_get_idle_smtmask_node
                scx_bpf_get_idle_smtmask : acquire implicit
            scx_bpf_put_cpumask scx_bpf_put_idle_cpumask : release
            scx_bpf_task_cpu : rcu
            scx_bpf_cpu_curr : null in_rcu implicit
            scx_bpf_pick_idle_cpu_node scx_bpf_pick_idle_cpu scx_bpf_pick_any_cpu_node scx_bpf_pick_any_cpu : rcu implicit

            [scx_select_cpu]
            scx_bpf_select_cpu_dfl __scx_bpf_select_cpu_and : rcu implicit
            scx_bpf_select_cpu_and : rcu

            [scx_ids]
            scx_bpf_cid_to_cpu scx_bpf_cpu_to_cid scx_bpf_cid_topo : implicit

            [scx_id_setup]
            scx_bpf_cid_override : sleeps implicit

            [rstat]
            css_rstat_updated
            css_rstat_flush : sleeps
            cgroup_rstat_updated
            cgroup_rstat_flush : sleeps

            [rqspinlock]
            bpf_res_spin_lock bpf_res_spin_lock_irqsave : null in_lock
            bpf_res_spin_unlock bpf_res_spin_unlock_irqrestore : in_lock

            [cpumask]
            bpf_cpumask_create : acquire null
            bpf_cpumask_release : release
            bpf_cpumask_acquire : acquire trusted
            bpf_cpumask_first bpf_cpumask_first_zero bpf_cpumask_first_and bpf_cpumask_set_cpu bpf_cpumask_clear_cpu
                bpf_cpumask_test_cpu bpf_cpumask_test_and_set_cpu bpf_cpumask_test_and_clear_cpu bpf_cpumask_setall
                bpf_cpumask_clear bpf_cpumask_and bpf_cpumask_or bpf_cpumask_xor bpf_cpumask_equal
                bpf_cpumask_intersects bpf_cpumask_subset bpf_cpumask_empty bpf_cpumask_full bpf_cpumask_copy : trusted
                if !has:RCU_KFUNC_ARGUMENTS
            bpf_cpumask_first bpf_cpumask_first_zero bpf_cpumask_first_and bpf_cpumask_set_cpu bpf_cpumask_clear_cpu
                bpf_cpumask_test_cpu bpf_cpumask_test_and_set_cpu bpf_cpumask_test_and_clear_cpu bpf_cpumask_setall
                bpf_cpumask_clear bpf_cpumask_and bpf_cpumask_or bpf_cpumask_xor bpf_cpumask_equal
                bpf_cpumask_intersects bpf_cpumask_subset bpf_cpumask_empty bpf_cpumask_full bpf_cpumask_copy
                bpf_cpumask_any_distribute bpf_cpumask_any_and_distribute bpf_cpumask_weight : rcu
            bpf_cpumask_populate : rcu

            [map_iter]
            bpf_map_sum_elem_count : trusted

            [crypto_setup]
            bpf_crypto_ctx_create : acquire null sleeps
            bpf_crypto_ctx_release : release
            bpf_crypto_ctx_acquire : acquire null rcu

            [crypto]
            bpf_crypto_decrypt bpf_crypto_encrypt : rcu

            [generic]
            crash_kexec : destructive
            bpf_obj_new_impl bpf_percpu_obj_new_impl bpf_task_from_pid : acquire null
            bpf_obj_new bpf_percpu_obj_new : acquire null implicit
            bpf_list_pop_front bpf_list_pop_back bpf_list_del bpf_rbtree_remove : acquire null in_lock
            bpf_obj_drop bpf_percpu_obj_drop : release implicit
            bpf_refcount_acquire : acquire null rcu in_lock implicit
            bpf_list_push_front bpf_list_push_back bpf_list_add bpf_rbtree_add : in_lock implicit
            bpf_obj_drop_impl bpf_percpu_obj_drop_impl bpf_task_release : release
            bpf_refcount_acquire_impl : acquire null rcu in_lock if has:RCU_REFCOUNT_ACQUIRE
            bpf_refcount_acquire_impl : acquire null
            bpf_task_acquire bpf_cgroup_acquire : acquire trusted if !has:RCU_KFUNC_ARGUMENTS
            bpf_cgroup_ancestor : acquire null trusted if !has:RCU_KFUNC_ARGUMENTS
            bpf_task_acquire : acquire null rcu
            bpf_list_push_front_impl bpf_list_push_back_impl bpf_rbtree_add_impl bpf_list_is_first bpf_list_is_last
                bpf_list_empty : in_lock
            bpf_throw
            bpf_list_front bpf_list_back bpf_rbtree_root bpf_rbtree_left bpf_rbtree_right bpf_rbtree_first : null in_lock
            bpf_cgroup_acquire bpf_cgroup_ancestor bpf_task_get_cgroup1 : acquire null rcu if config:CGROUPS
            bpf_cgroup_release : release if config:CGROUPS
            bpf_cgroup_from_id : acquire null if config:CGROUPS
            bpf_task_under_cgroup : rcu if config:CGROUPS
            bpf_task_from_vpid : acquire null
            bpf_send_signal_task : trusted if has:SIGNALS_TO_OTHER_TASKS config:BPF_EVENTS
            bpf_lookup_user_key : acquire null sleeps if has:KEY_KFUNCS_ARE_GENERIC config:KEYS
            bpf_lookup_system_key : acquire null if has:KEY_KFUNCS_ARE_GENERIC config:KEYS
            bpf_key_put : release if has:KEY_KFUNCS_ARE_GENERIC config:KEYS
            bpf_verify_pkcs7_signature : sleeps if has:KEY_KFUNCS_ARE_GENERIC config:KEYS
                config:SYSTEM_DATA_VERIFICATION

            [common]
            bpf_cast_to_kern_ctx : fastcall
            bpf_rdonly_cast : fastcall perfmon
            bpf_rcu_read_lock bpf_rcu_read_unlock bpf_dynptr_adjust bpf_dynptr_is_null bpf_dynptr_size bpf_dynptr_clone
                bpf_wq_init bpf_wq_set_callback_impl bpf_wq_start bpf_preempt_disable bpf_preempt_enable
            bpf_dynptr_is_rdonly if has:DYNPTR_QUERIES
            bpf_dynptr_slice bpf_dynptr_slice_rdwr : null
            bpf_iter_num_new : new in_lock
            bpf_iter_num_next : null next in_lock
            bpf_iter_num_destroy : destroy in_lock
            bpf_iter_bits_new : new perfmon
            bpf_iter_task_vma_next bpf_iter_task_next bpf_iter_bits_next : null next
            bpf_iter_task_vma_destroy bpf_iter_task_destroy bpf_iter_bits_destroy : destroy
            bpf_iter_task_vma_new : rcu new
            bpf_iter_css_task_new : trusted new if config:CGROUPS
            bpf_iter_css_task_next bpf_iter_css_next : null next if config:CGROUPS
            bpf_iter_css_task_destroy bpf_iter_css_destroy : destroy if config:CGROUPS
            bpf_iter_css_new : trusted new in_rcu if config:CGROUPS
            bpf_iter_task_new : trusted new in_rcu
            bpf_dynptr_copy bpf_dynptr_memset bpf_local_irq_save bpf_local_irq_restore __bpf_trap
                bpf_dynptr_from_file bpf_timer_cancel_async
            bpf_dynptr_file_discard
            bpf_strcmp bpf_strcasecmp bpf_strncasecmp bpf_strchr bpf_strchrnul bpf_strnchr bpf_strrchr bpf_strlen
                bpf_strnlen bpf_strspn bpf_strcspn bpf_strstr bpf_strnstr bpf_strcasestr bpf_strncasestr
                bpf_get_kmem_cache : perfmon
            bpf_copy_from_user_str bpf_copy_from_user_task_str : sleeps perfmon
            bpf_iter_kmem_cache_new : sleeps new
            bpf_iter_kmem_cache_next : null sleeps next
            bpf_iter_kmem_cache_destroy : sleeps destroy
            bpf_probe_read_user_dynptr bpf_probe_read_kernel_dynptr bpf_probe_read_user_str_dynptr
                bpf_probe_read_kernel_str_dynptr : perfmon if config:BPF_EVENTS
            bpf_copy_from_user_dynptr bpf_copy_from_user_str_dynptr : sleeps perfmon if config:BPF_EVENTS
            bpf_copy_from_user_task_dynptr bpf_copy_from_user_task_str_dynptr : trusted sleeps perfmon if
                config:BPF_EVENTS
            bpf_iter_dmabuf_new : sleeps new if config:DMA_SHARED_BUFFER
            bpf_iter_dmabuf_next : null sleeps next if config:DMA_SHARED_BUFFER
            bpf_iter_dmabuf_destroy : sleeps destroy if config:DMA_SHARED_BUFFER
            bpf_cgroup_read_xattr : rcu if config:BPF_LSM config:CGROUPS
            bpf_stream_vprintk_impl bpf_task_work_schedule_signal_impl bpf_task_work_schedule_resume_impl : trusted
            bpf_wq_set_callback bpf_task_work_schedule_signal bpf_task_work_schedule_resume : implicit
            bpf_stream_vprintk bpf_stream_print_stack : trusted implicit perfmon in_lock
            bpf_modify_return_test_tp

            [arena]
            bpf_arena_alloc_pages bpf_arena_free_pages bpf_arena_reserve_pages : trusted in_lock if
                has:ARENA_KFUNCS_NEVER_SLEEP
            bpf_arena_alloc_pages bpf_arena_free_pages bpf_arena_reserve_pages : trusted sleeps

            [nf_nat]
            bpf_ct_set_nat_info : trusted

            [conntrack]
            bpf_xdp_ct_alloc bpf_xdp_ct_lookup bpf_skb_ct_alloc bpf_skb_ct_lookup : acquire null
            bpf_ct_insert_entry : acquire release null
            bpf_ct_release : release
            bpf_ct_set_timeout bpf_ct_change_timeout bpf_ct_set_status bpf_ct_change_status : trusted

            [nf_flow]
            bpf_xdp_flow_lookup : null trusted

            [qdisc]
            bpf_skb_get_hash bpf_dynptr_from_skb : trusted
            bpf_kfree_skb : release
            bpf_qdisc_skb_drop : release if target:enqueue
            bpf_qdisc_watchdog_schedule : trusted if target:enqueue,dequeue
            bpf_qdisc_bstats_update : trusted if target:dequeue

            [mptcp_fmodret]
            update_socket_protocol

            [xfrm_interface]
            bpf_skb_get_xfrm_info bpf_skb_set_xfrm_info

            [xfrm_state]
            bpf_xdp_get_xfrm_state : acquire null
            bpf_xdp_xfrm_state_release : release

            [skb]
            bpf_dynptr_from_skb : trusted if has:TRACING_PACKET_DYNPTRS
            bpf_dynptr_from_skb

            [skb_meta]
            bpf_dynptr_from_skb_meta : trusted

            [xdp_packet]
            bpf_dynptr_from_xdp
            bpf_xdp_pull_data

            [sock_addr]
            bpf_sock_addr_set_sun_path

            [tcp_reqsk]
            bpf_sk_assign_tcp_reqsk : trusted

            [sock_ops]
            bpf_sock_ops_enable_tx_tstamp : trusted

            [socket_iterator]
            bpf_sock_destroy : trusted

            [xdp_metadata]
            bpf_xdp_metadata_rx_timestamp bpf_xdp_metadata_rx_hash bpf_xdp_metadata_rx_vlan_tag : trusted

            [test_modify_return]
            bpf_modify_return_test bpf_modify_return_test2 bpf_modify_return_test_tp
            bpf_fentry_test1 : sleeps

            [test]
            bpf_kfunc_call_test_release bpf_kfunc_call_memb_release : release
            bpf_kfunc_call_test1 bpf_kfunc_call_test2 bpf_kfunc_call_test3 bpf_kfunc_call_test_pass_ctx
                bpf_kfunc_call_test_pass1 bpf_kfunc_call_test_pass2 bpf_kfunc_call_test_fail1 bpf_kfunc_call_test_fail2
                bpf_kfunc_call_test_fail3 bpf_kfunc_call_test_mem_len_pass1 bpf_kfunc_call_test_mem_len_fail1
                bpf_kfunc_call_test_mem_len_fail2 if !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_test_acquire bpf_kfunc_call_memb_acquire bpf_kfunc_call_test_acq_rdonly_mem : acquire null if
                !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_memb1_release bpf_kfunc_call_int_mem_release : release if !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_test_get_rdwr_mem bpf_kfunc_call_test_get_rdonly_mem : null if !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_test_kptr_get : acquire null kptr_get if !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_test_ref : trusted if !has:TEST_KFUNCS_IN_MODULE
            bpf_kfunc_call_test_destructive : destructive if !has:TEST_KFUNCS_IN_MODULE

            [congestion_algorithms]
            cubictcp_init cubictcp_recalc_ssthresh cubictcp_cong_avoid cubictcp_state cubictcp_cwnd_event cubictcp_acked
            dctcp_init dctcp_update_alpha dctcp_cwnd_event dctcp_ssthresh dctcp_cwnd_undo dctcp_state
            bbr_init bbr_main bbr_sndbuf_expand bbr_undo_cwnd bbr_cwnd_event bbr_ssthresh bbr_min_tso_segs bbr_set_state
            cubictcp_cwnd_event_tx_start dctcp_cwnd_event_tx_start bbr_cwnd_event_tx_start

            [fou]
            bpf_skb_set_fou_encap bpf_skb_get_fou_encap

            [tcp_ca]
            tcp_reno_ssthresh tcp_reno_cong_avoid tcp_reno_undo_cwnd tcp_slow_start tcp_cong_avoid_ai

            [fs_reads]
            bpf_get_task_exe_file : acquire null trusted
            bpf_put_file : release
            bpf_path_d_path : trusted
            bpf_get_dentry_xattr bpf_get_file_xattr : trusted sleeps
            bpf_real_data_inode : null sleeps
            bpf_sock_read_xattr : rcu

            [fs_writes]
            bpf_set_dentry_xattr bpf_remove_dentry_xattr : trusted sleeps

            [fsverity]
            bpf_get_fsverity_digest : trusted

            [hid_bpf]
            hid_bpf_get_data : null
            hid_bpf_allocate_context : acquire null sleeps
            hid_bpf_release_context : release sleeps
            hid_bpf_hw_request hid_bpf_hw_output_report hid_bpf_input_report : sleeps
            hid_bpf_try_input_report

            [hid_bpf_syscall]
            hid_bpf_allocate_context : acquire null sleeps if has:HID_SYSCALL_KFUNCS_SLEEP
            hid_bpf_release_context : release sleeps if has:HID_SYSCALL_KFUNCS_SLEEP
            hid_bpf_hw_request hid_bpf_hw_output_report hid_bpf_input_report : sleeps if has:HID_SYSCALL_KFUNCS_SLEEP
            hid_bpf_allocate_context : acquire null
            hid_bpf_release_context : release
            hid_bpf_hw_request hid_bpf_hw_output_report hid_bpf_input_report

            [keys]
            bpf_lookup_user_key : acquire null sleeps if !has:KEY_KFUNCS_ARE_GENERIC
            bpf_lookup_system_key : acquire null if !has:KEY_KFUNCS_ARE_GENERIC
            bpf_key_put : release if !has:KEY_KFUNCS_ARE_GENERIC
            bpf_verify_pkcs7_signature : sleeps if !has:KEY_KFUNCS_ARE_GENERIC config:SYSTEM_DATA_VERIFICATION

            [memory_cgroup]
            bpf_get_root_mem_cgroup : acquire null
            bpf_get_mem_cgroup : acquire null rcu
            bpf_put_mem_cgroup : release
            bpf_mem_cgroup_vm_events bpf_mem_cgroup_memory_events bpf_mem_cgroup_usage bpf_mem_cgroup_page_state
            bpf_mem_cgroup_flush_stats : sleeps

            [io_uring]
            bpf_io_uring_submit_sqes : sleeps
            bpf_io_uring_get_region : null

            [wakeup_sources]
            bpf_wakeup_sources_read_lock : acquire
            bpf_wakeup_sources_read_unlock : release
            bpf_wakeup_sources_get_head

            [ksock_setup]
            bpf_ksock_create : acquire null sleeps
            bpf_ksock_connect : sleeps

            [ksock]
            bpf_ksock_acquire : acquire null rcu
            bpf_ksock_release : release
            bpf_ksock_send : sleeps

            [icmp]
            bpf_icmp_send

            [binfmt]
            bpf_binprm_set_interp bpf_binprm_select_interp bpf_binprm_set_interp_arg bpf_binprm_set_flags : sleeps
            """;

    private KfuncSets() {}
}
