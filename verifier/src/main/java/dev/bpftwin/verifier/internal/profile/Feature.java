package dev.bpftwin.verifier.internal.profile;

/**
 * The facts that rows of the tables depend on: which helpers, kfuncs, hooks and fields a program gets, and on what
 * terms. Rows that one change to the kernel brought share a feature. A kfunc or hook that came with its function needs
 * none, because a program can name only what is in the kernel's BTF.
 */
public enum Feature implements Fact {
    CGROUP_LOCAL_STORAGE("Maps of cgroup local storage exist, with their two helpers."),
    CGROUP_IDS_EVERYWHERE("Every program type may ask for the current cgroup's id, and for its ancestor's."),
    PIDS_EVERYWHERE("Every program type may ask for the current process id."),
    CGROUP_PROGRAMS_TEST_MEMBERSHIP("Cgroup programs may call bpf_current_task_under_cgroup."),
    PERF_COUNTERS_EVERYWHERE("Every program type may call bpf_perf_event_read_value."),
    TASK_HELPERS_EVERYWHERE(
            "Every program type may read the current task's name, ids, stack and memory, use task storage and send signals."),
    TRACING_USES_BASE_HELPERS("Tracing programs have bpf_perf_event_read_value only where every program type has it."),
    PER_CPU_HELPERS_NEED_PERFMON("bpf_per_cpu_ptr and bpf_this_cpu_ptr need CAP_PERFMON."),
    SYSCALL_HELPERS_NEED_PERFMON("Without CAP_PERFMON a syscall program has only the helpers of every program type."),
    SLEEPING_HELPERS_ARE_MARKED(
            "A helper that may sleep is refused as such in a program that may not, and is not called unknown."),
    UPROBE_MULTI_HELPERS("A multi-uprobe has its own bpf_get_func_ip, which needs no GPL licence."),
    RAW_TRACEPOINT_COOKIES("Raw and typed tracepoints may call bpf_get_attach_cookie."),
    RAW_TRACEPOINT_ARGUMENT_HELPERS("A typed tracepoint program has bpf_get_func_arg and bpf_get_func_arg_cnt."),
    TC_NETNS_COOKIE("Traffic control programs may call bpf_get_netns_cookie."),
    SOCKET_FILTER_NETNS_COOKIE("Socket filters and cgroup packet programs may call bpf_get_netns_cookie."),
    NO_SOCKET_OPTIONS_IN_UNIX_NAME_HOOKS("The hooks that name a Unix socket may not get or set socket options."),
    NO_PULL_IN_SEG6LOCAL("A segment routing program may not call bpf_skb_pull_data."),
    SOCKET_CREATION_OPTIONS("A program that runs when a socket is created may get and set its options."),
    TAIL_CALLS_MOVE_PACKETS("A tail call counts as moving packet data."),
    KPTRS_IN_LOCAL_STORAGE("bpf_kptr_xchg takes the value of a local storage map."),
    SOCKMAP_DELETES_ARE_RESTRICTED(
            "Only the program types that may update a socket map, and socket operations, may delete from one."),
    NO_SOCKMAP_CHANGES_FROM_PACKETS("Socket filters, tc, XDP and flow dissectors may not change a socket map."),
    NULLABLE_OWNER_ARGUMENTS(
            "The helpers of local storage, and bpf_get_socket_cookie, take an object that may be null."),
    EMPTY_SYNCOOKIE_HEADERS("The size of the header that a raw SYN cookie is made from may be zero."),
    STRNCMP_ONLY_READS("bpf_strncmp takes read-only memory."),
    EMPTY_SOCKET_TUPLES("The size of the tuple in a socket lookup may be zero."),
    INTEGER_RESULTS_ARE_MEMORY(
            "The integer in which a helper such as bpf_strtol returns a result may be in any memory, and is known to be written."),
    MTU_LENGTH_IS_READ("bpf_check_mtu reads the length that it then writes."),
    SYSCTL_NAME_IS_WRITTEN("bpf_sysctl_get_name is known to write its buffer."),
    HEADER_OPTION_IS_WRITTEN("bpf_load_hdr_opt is known to write its buffer."),
    D_PATH_IS_WRITTEN("bpf_d_path is known to write its buffer."),
    XDP_STORE_ONLY_READS("bpf_xdp_store_bytes is known to read its buffer, and not to write it."),
    HELPERS_DECLARE_ACCESS(
            "bpf_snprintf, bpf_fib_lookup and the last other helpers say whether they read or write their memory."),
    STACK_HELPERS_SLEEP("In a sleepable program, bpf_get_stack and bpf_get_task_stack may sleep."),
    SYSCALL_HELPERS_SLEEP("bpf_sys_bpf and bpf_sys_close may sleep."),
    TYPE_SEARCH_SLEEPS("bpf_btf_find_by_name_kind may sleep."),
    LOOP_COUNT_IS_SCALAR("The count of bpf_loop cannot be a pointer."),
    GENERIC_KFUNCS("Traffic control and struct_ops programs share the generic kfuncs with tracing programs."),
    XDP_GENERIC_KFUNCS("XDP programs may call the generic kfuncs."),
    SYSCALL_GENERIC_KFUNCS("Syscall programs may call the generic kfuncs, and those of CPU masks."),
    CGROUP_KFUNCS("The cgroup program types share their kfuncs, and may call the generic ones."),
    TRACEPOINT_KFUNCS("Tracepoint and perf event programs may call the kfuncs of tracing programs."),
    RAW_TRACEPOINT_KFUNCS("Raw tracepoint programs have the kfuncs of tracing programs."),
    ARENA_KFUNCS_NEVER_SLEEP("Programs that cannot sleep may allocate, reserve and free the pages of an arena."),
    SOCK_OPS_KFUNCS("Socket operation programs may call the kfuncs of cgroup programs."),
    TRACING_PACKET_DYNPTRS("Tracing programs may call bpf_dynptr_from_skb, which takes only a trusted packet."),
    KEY_KFUNCS_ARE_GENERIC("The kfuncs of keys and signatures are among the generic ones."),
    RCU_KFUNC_ARGUMENTS(
            "The kfuncs of tasks, cgroups and CPU masks take pointers under RCU, and acquiring one may fail."),
    RCU_REFCOUNT_ACQUIRE("bpf_refcount_acquire is marked as taking a pointer under RCU."),
    DYNPTR_QUERIES("bpf_dynptr_is_rdonly is a kfunc."),
    SIGNALS_TO_OTHER_TASKS("bpf_send_signal_task exists."),
    CPU_SELECTION_ANYWHERE("Tracing and syscall programs may call scx_bpf_select_cpu_dfl."),
    SCHEDULER_KFUNCS_BY_CALLBACK(
            "Which kfuncs of sched_ext a program may call depends on the callback that it implements."),
    SCHEDULER_ID_KFUNCS_ARE_CONFINED(
            "Among struct_ops, only a scheduler may translate CPU ids, and only its init_cids may assign them."),
    BANDWIDTH_CALLBACK_SLEEPS("A scheduler's callback for a cgroup's bandwidth may sleep."),
    NESTED_SCHEDULERS("Schedulers may nest, so the dispatch callback runs on a private stack."),
    SCHEDULER_IDS_FORBID_SLICE_WRITES(
            "A scheduler that works with CPU ids may not write a task's slice or virtual time."),
    HID_SYSCALL_KFUNCS_SLEEP("The HID kfuncs of a syscall program count as sleeping."),
    CONGESTION_KFUNCS_WITHOUT_FTRACE("The kfuncs of CUBIC, DCTCP and BBR need no CONFIG_DYNAMIC_FTRACE."),
    TEST_KFUNCS_IN_MODULE("The selftests' kfuncs are not part of the kernel."),
    MODIFY_RETURN_SETS("A function may be registered for fmod_ret without allowing error injection."),
    SOCK_OPS_TIMESTAMPS("Socket operation programs may read skb_hwtstamp."),
    KPROBE_CONTEXT_WRITES("A kprobe program may write the registers in its context."),
    KPROBE_SESSION_RESULTS("A kprobe session must return 0 or 1."),
    UPROBE_SESSIONS("A uprobe session may call the kfuncs of sessions, and must return 0 or 1."),
    WRITABLE_APP_LIMITED("Congestion control may write app_limited."),
    WRITABLE_CWND_STAMP("Congestion control may write snd_cwnd_stamp."),
    PATH_HOOKS_SLEEP("The security hooks of paths may sleep."),
    POST_OPEN_HOOK_SLEEPS("The security hook file_post_open may sleep."),
    REMOVEXATTR_HOOKS_SLEEP("The security hooks that remove an extended attribute may sleep."),
    BLOCK_DEVICE_HOOKS(
            "Two hooks of block devices may sleep, and a device that is being made or freed is not trusted."),
    KEY_FREE_HOOK_NEVER_SLEEPS("The security hook key_free may not sleep."),
    PROG_FREE_HOOK_NEVER_SLEEPS("The security hook bpf_prog_free may not sleep."),
    TASK_TO_INODE_HOOK_NEVER_SLEEPS("The security hook task_to_inode may not sleep."),
    CONNECTION_HOOK_NEVER_SLEEPS("The security hook inet_conn_established may not sleep."),
    DISABLED_LSM_HOOKS("Security hooks whose results cannot be checked take no program."),
    XFRM_DECODE_HOOK_DISABLED("The security hook xfrm_decode_session takes no program."),
    FILE_ALLOC_HOOK_DISABLED("No program may attach to the hook file_alloc_security."),
    MORE_NULLABLE_TRACEPOINTS(
            "The tracepoints of XFS, NFS, wireless and others are among those whose arguments may be null."),
    NULLABLE_WAITED_PID("The argument of the tracepoint sched_process_wait may be null."),
    SIGNAL_INFO_IS_SCALAR("The siginfo of the signal tracepoints is a number, not a pointer."),
    UNTRUSTED_NEW_NEIGHBOUR("The neighbour of the tracepoint neigh_create is untrusted."),
    NETMEM_ERROR_INJECTION("Errors are injected into page_pool_alloc_netmems, and not into page_pool_alloc_pages."),
    PAGE_POOL_ERROR_INJECTION("Errors are injected into the allocation of pages from a pool."),
    FENTRY_TEST_ERROR_INJECTION("Errors are injected into bpf_fentry_test1."),
    RCU_LOCK_IS_NOT_TRACED("__rcu_read_lock and __rcu_read_unlock cannot be traced."),
    PREEMPT_COUNT_IS_NOT_TRACED("preempt_count_add and preempt_count_sub cannot be traced."),
    NO_EXIT_FROM_NORETURN("A function that never returns takes no fexit or fmod_ret program."),

    // What the long-term kernels from 6.1 on have by now.
    HELPERS_TO_TASK_PT_REGS(
            "The helpers from bpf_task_storage_get to bpf_task_pt_regs exist, and maps of task storage."),
    HELPERS_TO_IMA_FILE_HASH("The helpers from bpf_get_branch_snapshot to bpf_ima_file_hash exist."),
    HELPERS_TO_DYNPTR_DATA("The helpers from bpf_kptr_xchg to bpf_dynptr_data exist."),
    RAW_SYNCOOKIE_HELPERS("The four helpers of raw SYN cookies exist."),
    HELPERS_TO_USER_RINGBUF(
            "The helpers bpf_ktime_get_tai_ns and bpf_user_ringbuf_drain exist, and user ring buffers."),
    TRAMPOLINE_COOKIES("Programs that are called through a trampoline may call bpf_get_attach_cookie."),
    RETVAL_IN_SOCKET_HOOKS(
            "The cgroup hooks of sockets and their addresses may call bpf_get_retval and bpf_set_retval."),
    KFUNC_SETS("Subsystems register their kfuncs for a program type, and tc actions lose those of classifiers."),
    TRACING_KFUNCS("Tracing, security hook and syscall programs may call kfuncs."),
    SYS_BPF_NEEDS_PERFMON("bpf_sys_bpf needs CAP_PERFMON."),
    NUMBER_PARSING_EVERYWHERE("Every program type may call bpf_strtol and bpf_strtoul, and not just sysctl programs."),
    TRACING_FALLS_BACK_TO_BASE("Tracing programs have the helpers of every program type, besides their own."),
    TRACING_ANCESTOR_CGROUP_ID("Tracing programs may call bpf_get_current_ancestor_cgroup_id."),
    TRACING_SOCKET_STORAGE("Tracing programs may use socket storage."),
    TRACING_SOCKET_COOKIES("Tracing programs may call bpf_get_socket_cookie."),
    LSM_SPIN_LOCKS("Security hook programs may take spin locks."),
    CGROUP_PROGRAMS_SEE_TASK(
            "Device, sysctl and socket option programs may ask for the current task's name, process id and class."),
    MORE_NETNS_COOKIES("Socket operation, message and socket option programs may call bpf_get_netns_cookie."),
    MORE_SOCKET_OPTION_CALLERS(
            "Socket options may be got and set in all address hooks, in congestion control, socket iterators and setsockopt hooks."),
    UNIX_ITERATOR_SOCKET_OPTIONS("The iterator over Unix sockets may get and set socket options."),
    REUSEPORT_MIGRATION("Reuseport programs see their sockets and those sockets' cookies, and have attach types."),
    D_PATH_IN_ITERATORS_AND_HOOKS("Iterators, and programs on security hooks that may sleep, may call bpf_d_path."),
    MOST_HOOKS_SLEEP("Dozens of security hooks may sleep, and not just bprm_committed_creds."),
    READ_FILE_HOOK_SLEEPS("The security hook kernel_read_file may sleep."),
    BIND_RESULTS_HAVE_FLAGS("A bind hook may return 2 or 3."),
    WRITABLE_PACING("Congestion control may write sk_pacing_rate and sk_pacing_status."),
    WRITABLE_CONNTRACK_MARK("Traffic control and XDP programs may write the mark of a tracked connection."),
    SKB_TIMESTAMP_FIELDS("`__sk_buff` has hwtstamp and tstamp_type."),
    LOOKUP_INGRESS_IFINDEX("`bpf_sk_lookup` has ingress_ifindex."),
    ADDRESS_PADDING_IS_REFUSED("A read of the padding in `bpf_sock_addr` is refused like any bad access."),
    ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS(
            "Flow dissectors and netfilter programs must read their contexts aligned.");

    private final String description;

    Feature(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
