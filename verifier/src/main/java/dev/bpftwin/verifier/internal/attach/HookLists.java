package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.table.Table;
import java.util.List;

/**
 * Lists of the kernel's functions and security hooks that decide what may attach to them. The kernel has them as
 * {@code bpf_lsm_disabled_hooks}, {@code btf_id_deny} and similar sets.
 */
enum HookLists {
    /** {@code bpf_lsm_disabled_hooks}. */
    DISABLED_LSM,
    /** Functions that allow error injection, besides the system calls, and may sleep. */
    INJECTION,
    /** {@code btf_non_sleepable_error_inject}. */
    ATOMIC_INJECTION,
    /** {@code btf_id_deny}. */
    USED_BY_TRAMPOLINES,
    /** {@code noreturn_deny}. */
    NEVER_RETURN;

    private static final Table<List<String>> TABLE = Table.ofWords("""
            [DISABLED_LSM]
            audit_rule_match getprocattr getselfattr inode_copy_up_xattr inode_getsecurity inode_listsecurity
                inode_need_killpriv ismaclabel key_getsecurity setprocattr vm_enough_memory if has:DISABLED_LSM_HOOKS
            xfrm_decode_session if has:XFRM_DECODE_HOOK_DISABLED
            file_alloc_security if has:FILE_ALLOC_HOOK_DISABLED

            [INJECTION]
            btrfs_check_leaf btrfs_check_leaf_full btrfs_check_node btrfs_cow_block btrfs_search_slot
                btrfs_should_cancel_balance io_ctl_init open_ctree should_fail_bio should_fail_net_realloc_skb
            page_pool_alloc_netmems if has:NETMEM_ERROR_INJECTION
            page_pool_alloc_pages if has:PAGE_POOL_ERROR_INJECTION !has:NETMEM_ERROR_INJECTION
            bpf_modify_return_test if !has:MODIFY_RETURN_SETS
            bpf_fentry_test1 if has:FENTRY_TEST_ERROR_INJECTION !has:MODIFY_RETURN_SETS

            [ATOMIC_INJECTION]
            __add_to_page_cache_locked __filemap_add_folio should_fail_alloc_page should_failslab

            [USED_BY_TRAMPOLINES]
            ___migrate_enable migrate_disable migrate_enable rcu_read_unlock_strict
            preempt_count_add preempt_count_sub if has:PREEMPT_COUNT_IS_NOT_TRACED
            __rcu_read_lock __rcu_read_unlock if has:RCU_LOCK_IS_NOT_TRACED

            [NEVER_RETURN]
            __ia32_sys_exit __ia32_sys_exit_group __kunit_abort __module_put_and_kthread_exit __x64_sys_exit
                __x64_sys_exit_group do_exit do_group_exit kthread_complete_and_exit kthread_exit kunit_try_catch_throw
                make_task_dead if has:NO_EXIT_FROM_NORETURN
            """);

    boolean contains(Profile profile, String function) {
        return TABLE.find(name(), function, profile) != null;
    }
}
