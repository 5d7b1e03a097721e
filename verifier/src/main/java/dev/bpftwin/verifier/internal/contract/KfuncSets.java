package dev.bpftwin.verifier.internal.contract;

/** The kfuncs, by the subsystem that offers them, each with its {@link Trait}s. */
final class KfuncSets {
    static final String TEXT = """
            [session]
            bpf_session_is_return bpf_session_cookie if since:6.12

            [scx_enqueue_dispatch]
            scx_bpf_dsq_insert scx_bpf_dsq_insert_vtime : rcu if since:6.18
            scx_bpf_dispatch scx_bpf_dispatch_vtime : rcu if since:6.12 !since:6.18

            [scx_dispatch]
            scx_bpf_dispatch_nr_slots scx_bpf_dispatch_cancel if since:6.12
            scx_bpf_dsq_move_to_local if since:6.18
            scx_bpf_dsq_move_set_slice scx_bpf_dsq_move_set_vtime scx_bpf_dsq_move scx_bpf_dsq_move_vtime : rcu if
                since:6.18
            scx_bpf_consume if since:6.12 !since:6.18
            scx_bpf_dispatch_from_dsq_set_slice scx_bpf_dispatch_from_dsq_set_vtime scx_bpf_dispatch_from_dsq
                scx_bpf_dispatch_vtime_from_dsq : rcu if since:6.12 !since:6.18

            [scx_cpu_release]
            scx_bpf_reenqueue_local if since:6.12

            [scx_unlocked]
            scx_bpf_create_dsq : sleeps if since:6.12
            scx_bpf_dsq_move_set_slice scx_bpf_dsq_move_set_vtime scx_bpf_dsq_move scx_bpf_dsq_move_vtime : rcu if
                since:6.18
            scx_bpf_dispatch_from_dsq_set_slice scx_bpf_dispatch_from_dsq_set_vtime scx_bpf_dispatch_from_dsq
                scx_bpf_dispatch_vtime_from_dsq : rcu if since:6.12 !since:6.18

            [scx_any]
            scx_bpf_kick_cpu scx_bpf_dsq_nr_queued scx_bpf_destroy_dsq scx_bpf_cpuperf_cap scx_bpf_cpuperf_cur
                scx_bpf_cpuperf_set scx_bpf_nr_cpu_ids scx_bpf_cpu_rq if since:6.12
            bpf_iter_scx_dsq_new : new in_rcu if since:6.12
            bpf_iter_scx_dsq_next : null next if since:6.12
            bpf_iter_scx_dsq_destroy : destroy if since:6.12
            scx_bpf_exit_bstr scx_bpf_error_bstr scx_bpf_dump_bstr : trusted if since:6.12
            scx_bpf_nr_node_ids scx_bpf_now if since:6.18
            scx_bpf_get_possible_cpumask scx_bpf_get_online_cpumask : acquire if since:6.12
            scx_bpf_put_cpumask : release if since:6.12
            scx_bpf_task_running scx_bpf_task_cpu : rcu if since:6.12
            scx_bpf_locked_rq : null if since:6.18
            scx_bpf_cpu_curr : null in_rcu if since:6.18
            scx_bpf_task_cgroup : acquire rcu if since:6.12 config:CGROUP_SCHED
            scx_bpf_events : trusted if since:6.18
            scx_bpf_get_idle_cpumask scx_bpf_get_idle_smtmask : acquire if since:6.12 !since:6.18
            scx_bpf_put_idle_cpumask : release if since:6.12 !since:6.18
            scx_bpf_test_and_clear_cpu_idle if since:6.12 !since:6.18
            scx_bpf_pick_idle_cpu scx_bpf_pick_any_cpu : rcu if since:6.12 !since:6.18

            [scx_idle]
            scx_bpf_cpu_node scx_bpf_test_and_clear_cpu_idle if since:6.18
            scx_bpf_get_idle_cpumask_node scx_bpf_get_idle_cpumask scx_bpf_get_idle_smtmask_node
                scx_bpf_get_idle_smtmask : acquire if since:6.18
            scx_bpf_put_idle_cpumask : release if since:6.18
            scx_bpf_pick_idle_cpu_node scx_bpf_pick_idle_cpu scx_bpf_pick_any_cpu_node scx_bpf_pick_any_cpu
                scx_bpf_select_cpu_and scx_bpf_select_cpu_dfl : rcu if since:6.18

            [rstat]
            css_rstat_updated if since:6.18
            css_rstat_flush : sleeps if since:6.18
            cgroup_rstat_updated if !since:6.18
            cgroup_rstat_flush : sleeps if !since:6.18

            [rqspinlock]
            bpf_res_spin_lock bpf_res_spin_lock_irqsave : null if since:6.18
            bpf_res_spin_unlock bpf_res_spin_unlock_irqrestore if since:6.18

            [cpumask]
            bpf_cpumask_create : acquire null if since:6.12
            bpf_cpumask_release : release if since:6.12
            bpf_cpumask_acquire : acquire trusted if since:6.12
            bpf_cpumask_first bpf_cpumask_first_zero bpf_cpumask_first_and bpf_cpumask_set_cpu bpf_cpumask_clear_cpu
                bpf_cpumask_test_cpu bpf_cpumask_test_and_set_cpu bpf_cpumask_test_and_clear_cpu bpf_cpumask_setall
                bpf_cpumask_clear bpf_cpumask_and bpf_cpumask_or bpf_cpumask_xor bpf_cpumask_equal
                bpf_cpumask_intersects bpf_cpumask_subset bpf_cpumask_empty bpf_cpumask_full bpf_cpumask_copy
                bpf_cpumask_any_distribute bpf_cpumask_any_and_distribute bpf_cpumask_weight : rcu if since:6.12
            bpf_cpumask_populate : rcu if since:6.18

            [map_iter]
            bpf_map_sum_elem_count : trusted if since:6.12

            [crypto_setup]
            bpf_crypto_ctx_create : acquire null sleeps if since:6.12
            bpf_crypto_ctx_release : release if since:6.12
            bpf_crypto_ctx_acquire : acquire null rcu if since:6.12

            [crypto]
            bpf_crypto_decrypt bpf_crypto_encrypt : rcu if since:6.12

            [generic]
            crash_kexec : destructive if since:6.12 config:CRASH_DUMP
            bpf_obj_new_impl bpf_percpu_obj_new_impl bpf_list_pop_front bpf_list_pop_back bpf_rbtree_remove
                bpf_task_from_pid : acquire null if since:6.12
            bpf_obj_drop_impl bpf_percpu_obj_drop_impl bpf_task_release : release if since:6.12
            bpf_refcount_acquire_impl bpf_task_acquire : acquire null rcu if since:6.12
            bpf_list_push_front_impl bpf_list_push_back_impl bpf_rbtree_add_impl bpf_throw if since:6.12
            bpf_list_front bpf_list_back bpf_rbtree_root bpf_rbtree_left bpf_rbtree_right : null if since:6.18
            bpf_rbtree_first : null if since:6.12
            bpf_cgroup_acquire bpf_cgroup_ancestor bpf_task_get_cgroup1 : acquire null rcu if since:6.12
                config:CGROUPS
            bpf_cgroup_release : release if since:6.12 config:CGROUPS
            bpf_cgroup_from_id : acquire null if since:6.12 config:CGROUPS
            bpf_task_under_cgroup : rcu if since:6.12 config:CGROUPS
            bpf_task_from_vpid : acquire null if since:6.18
            bpf_send_signal_task : trusted if since:6.18,6.12.119 config:BPF_EVENTS
            bpf_lookup_user_key : acquire null sleeps if since:6.18 config:KEYS
            bpf_lookup_system_key : acquire null if since:6.18 config:KEYS
            bpf_key_put : release if since:6.18 config:KEYS
            bpf_verify_pkcs7_signature : sleeps if since:6.18 config:KEYS config:SYSTEM_DATA_VERIFICATION
            crash_kexec : destructive if !since:6.12 config:KEXEC_CORE

            [common]
            bpf_cast_to_kern_ctx bpf_rdonly_cast : fastcall if since:6.18
            bpf_rcu_read_lock bpf_rcu_read_unlock bpf_dynptr_adjust bpf_dynptr_is_null bpf_dynptr_is_rdonly
                bpf_dynptr_size bpf_dynptr_clone bpf_wq_init bpf_wq_set_callback_impl bpf_wq_start bpf_preempt_disable
                bpf_preempt_enable if since:6.12
            bpf_dynptr_slice bpf_dynptr_slice_rdwr : null if since:6.12
            bpf_iter_num_new bpf_iter_bits_new : new if since:6.12
            bpf_iter_num_next bpf_iter_task_vma_next bpf_iter_task_next bpf_iter_bits_next : null next if since:6.12
            bpf_iter_num_destroy bpf_iter_task_vma_destroy bpf_iter_task_destroy bpf_iter_bits_destroy : destroy if
                since:6.12
            bpf_iter_task_vma_new : rcu new if since:6.12
            bpf_iter_css_task_new : trusted new if since:6.12 config:CGROUPS
            bpf_iter_css_task_next bpf_iter_css_next : null next if since:6.12 config:CGROUPS
            bpf_iter_css_task_destroy bpf_iter_css_destroy : destroy if since:6.12 config:CGROUPS
            bpf_iter_css_new : trusted new in_rcu if since:6.12 config:CGROUPS
            bpf_iter_task_new : trusted new in_rcu if since:6.12
            bpf_dynptr_copy bpf_dynptr_memset bpf_get_kmem_cache bpf_local_irq_save bpf_local_irq_restore __bpf_trap
                bpf_strcmp bpf_strcasecmp bpf_strchr bpf_strchrnul bpf_strnchr bpf_strrchr bpf_strlen bpf_strnlen
                bpf_strspn bpf_strcspn bpf_strstr bpf_strnstr if since:6.18
            bpf_modify_return_test_tp if since:6.18 config:NET
            bpf_copy_from_user_str : sleeps if since:6.12
            bpf_copy_from_user_task_str : sleeps if since:6.18
            bpf_iter_kmem_cache_new : sleeps new if since:6.18
            bpf_iter_kmem_cache_next : null sleeps next if since:6.18
            bpf_iter_kmem_cache_destroy : sleeps destroy if since:6.18
            bpf_probe_read_user_dynptr bpf_probe_read_kernel_dynptr bpf_probe_read_user_str_dynptr
                bpf_probe_read_kernel_str_dynptr if since:6.18 config:BPF_EVENTS
            bpf_copy_from_user_dynptr bpf_copy_from_user_str_dynptr : sleeps if since:6.18 config:BPF_EVENTS
            bpf_copy_from_user_task_dynptr bpf_copy_from_user_task_str_dynptr : trusted sleeps if since:6.18
                config:BPF_EVENTS
            bpf_iter_dmabuf_new : sleeps new if since:6.18 config:DMA_SHARED_BUFFER
            bpf_iter_dmabuf_next : null sleeps next if since:6.18 config:DMA_SHARED_BUFFER
            bpf_iter_dmabuf_destroy : sleeps destroy if since:6.18 config:DMA_SHARED_BUFFER
            bpf_cgroup_read_xattr : rcu if since:6.18 config:BPF_LSM config:CGROUPS
            bpf_stream_vprintk_impl bpf_task_work_schedule_signal_impl bpf_task_work_schedule_resume_impl : trusted if
                since:6.18
            bpf_cast_to_kern_ctx bpf_rdonly_cast bpf_modify_return_test_tp if since:6.12 !since:6.18

            [arena]
            bpf_arena_alloc_pages : trusted sleeps arena arena2 if since:6.18
            bpf_arena_free_pages bpf_arena_reserve_pages : trusted sleeps arena2 if since:6.18
            bpf_arena_alloc_pages bpf_arena_free_pages : trusted sleeps if since:6.12 !since:6.18

            [nf_nat]
            bpf_ct_set_nat_info : trusted

            [conntrack]
            bpf_xdp_ct_alloc bpf_xdp_ct_lookup bpf_skb_ct_alloc bpf_skb_ct_lookup : acquire null
            bpf_ct_insert_entry : acquire release null
            bpf_ct_release : release
            bpf_ct_set_timeout bpf_ct_change_timeout bpf_ct_set_status bpf_ct_change_status : trusted

            [nf_flow]
            bpf_xdp_flow_lookup : null trusted if since:6.12

            [qdisc]
            bpf_skb_get_hash bpf_dynptr_from_skb : trusted if since:6.18
            bpf_kfree_skb : release if since:6.18
            bpf_qdisc_skb_drop : release if since:6.18 target:enqueue
            bpf_qdisc_watchdog_schedule : trusted if since:6.18 target:enqueue,dequeue
            bpf_qdisc_bstats_update : trusted if since:6.18 target:dequeue

            [mptcp_fmodret]
            update_socket_protocol if since:6.12

            [xfrm_interface]
            bpf_skb_get_xfrm_info bpf_skb_set_xfrm_info if since:6.12

            [xfrm_state]
            bpf_xdp_get_xfrm_state : acquire null if since:6.12
            bpf_xdp_xfrm_state_release : release if since:6.12

            [skb]
            bpf_dynptr_from_skb : trusted if since:6.12

            [skb_meta]
            bpf_dynptr_from_skb_meta : trusted if since:6.18

            [xdp_packet]
            bpf_dynptr_from_xdp if since:6.12
            bpf_xdp_pull_data if since:6.18

            [sock_addr]
            bpf_sock_addr_set_sun_path if since:6.12

            [tcp_reqsk]
            bpf_sk_assign_tcp_reqsk : trusted if since:6.12

            [sock_ops]
            bpf_sock_ops_enable_tx_tstamp : trusted if since:6.18

            [socket_iterator]
            bpf_sock_destroy : trusted if since:6.12

            [xdp_metadata]
            bpf_xdp_metadata_rx_timestamp bpf_xdp_metadata_rx_hash bpf_xdp_metadata_rx_vlan_tag : trusted if
                since:6.12

            [test_modify_return]
            bpf_modify_return_test bpf_modify_return_test2 bpf_modify_return_test_tp if since:6.12
            bpf_fentry_test1 : sleeps if since:6.12

            [test]
            bpf_kfunc_call_test_release bpf_kfunc_call_memb_release : release
            bpf_kfunc_call_test1 bpf_kfunc_call_test2 bpf_kfunc_call_test3 bpf_kfunc_call_test_pass_ctx
                bpf_kfunc_call_test_pass1 bpf_kfunc_call_test_pass2 bpf_kfunc_call_test_fail1
                bpf_kfunc_call_test_fail2 bpf_kfunc_call_test_fail3 bpf_kfunc_call_test_mem_len_pass1
                bpf_kfunc_call_test_mem_len_fail1 bpf_kfunc_call_test_mem_len_fail2 if !since:6.12
            bpf_kfunc_call_test_acquire bpf_kfunc_call_memb_acquire bpf_kfunc_call_test_acq_rdonly_mem : acquire null
                if !since:6.12
            bpf_kfunc_call_memb1_release bpf_kfunc_call_int_mem_release : release if !since:6.12
            bpf_kfunc_call_test_get_rdwr_mem bpf_kfunc_call_test_get_rdonly_mem : null if !since:6.12
            bpf_kfunc_call_test_kptr_get : acquire null kptr_get if !since:6.12
            bpf_kfunc_call_test_ref : trusted if !since:6.12
            bpf_kfunc_call_test_destructive : destructive if !since:6.12

            [tcp_cubic]
            cubictcp_init cubictcp_recalc_ssthresh cubictcp_cong_avoid cubictcp_state cubictcp_cwnd_event
                cubictcp_acked if since:6.12
            cubictcp_init cubictcp_recalc_ssthresh cubictcp_cong_avoid cubictcp_state cubictcp_cwnd_event
                cubictcp_acked if !since:6.12 config:DYNAMIC_FTRACE

            [fou]
            bpf_skb_set_fou_encap bpf_skb_get_fou_encap if since:6.12

            [tcp_dctcp]
            dctcp_init dctcp_update_alpha dctcp_cwnd_event dctcp_ssthresh dctcp_cwnd_undo dctcp_state if since:6.12
            dctcp_init dctcp_update_alpha dctcp_cwnd_event dctcp_ssthresh dctcp_cwnd_undo dctcp_state if !since:6.12
                config:DYNAMIC_FTRACE

            [tcp_bbr]
            bbr_init bbr_main bbr_sndbuf_expand bbr_undo_cwnd bbr_cwnd_event bbr_ssthresh bbr_min_tso_segs
                bbr_set_state if since:6.12
            bbr_init bbr_main bbr_sndbuf_expand bbr_undo_cwnd bbr_cwnd_event bbr_ssthresh bbr_min_tso_segs
                bbr_set_state if !since:6.12 config:DYNAMIC_FTRACE

            [tcp_ca]
            tcp_reno_ssthresh tcp_reno_cong_avoid tcp_reno_undo_cwnd tcp_slow_start tcp_cong_avoid_ai

            [fs]
            bpf_get_task_exe_file : acquire null trusted if since:6.12
            bpf_put_file : release if since:6.12
            bpf_path_d_path : trusted if since:6.12
            bpf_get_dentry_xattr bpf_get_file_xattr : trusted sleeps if since:6.12
            bpf_set_dentry_xattr bpf_remove_dentry_xattr : trusted sleeps if since:6.18

            [fsverity]
            bpf_get_fsverity_digest : trusted if since:6.12

            [hid_bpf]
            hid_bpf_get_data : null if since:6.12
            hid_bpf_allocate_context : acquire null sleeps if since:6.12
            hid_bpf_release_context : release sleeps if since:6.12
            hid_bpf_hw_request hid_bpf_hw_output_report hid_bpf_input_report : sleeps if since:6.12
            hid_bpf_try_input_report if since:6.12

            [hid_bpf_syscall]
            hid_bpf_allocate_context : acquire null if since:6.12
            hid_bpf_release_context : release if since:6.12
            hid_bpf_hw_request hid_bpf_hw_output_report hid_bpf_input_report if since:6.12

            [keys]
            bpf_lookup_user_key : acquire null sleeps if !since:6.18
            bpf_lookup_system_key : acquire null if !since:6.18
            bpf_key_put : release if !since:6.18
            bpf_verify_pkcs7_signature : sleeps if !since:6.18 config:SYSTEM_DATA_VERIFICATION

            [scx_select_cpu]
            scx_bpf_select_cpu_dfl : rcu if since:6.12 !since:6.18
            """;

    private KfuncSets() {}
}
