package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Releases;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists of the kernel's functions and security hooks, each name with the releases in which it is on the list. */
final class HookLists {
    static final HookLists DISABLED_LSM =
            new HookLists().since("6.12 6.1.178", """
                    audit_rule_match getprocattr getselfattr inode_copy_up_xattr inode_getsecurity inode_listsecurity
                    inode_need_killpriv ismaclabel key_getsecurity setprocattr vm_enough_memory
                    """).since("7.3 6.12.97 6.1.178", "xfrm_decode_session");

    /** Functions that allow error injection, besides the system calls, and may sleep. */
    static final HookLists INJECTION = new HookLists()
            .always("""
                    btrfs_check_leaf btrfs_check_leaf_full btrfs_check_node btrfs_cow_block btrfs_search_slot
                    btrfs_should_cancel_balance io_ctl_init open_ctree should_fail_bio
                    """)
            .until("6.13", "page_pool_alloc_pages")
            .since("6.13", "page_pool_alloc_netmems should_fail_net_realloc_skb")
            .until("6.2", "bpf_fentry_test1 bpf_modify_return_test");

    static final HookLists ATOMIC_INJECTION =
            new HookLists().always("__filemap_add_folio should_fail_alloc_page should_failslab");

    static final HookLists USED_BY_TRAMPOLINES =
            new HookLists().always("""
                    ___migrate_enable migrate_disable migrate_enable preempt_count_add preempt_count_sub
                    rcu_read_unlock_strict
                    """).since("6.4", "__rcu_read_lock __rcu_read_unlock");

    static final HookLists NEVER_RETURN = new HookLists().since("6.15 6.12.26", """
                    __ia32_sys_exit __ia32_sys_exit_group __kunit_abort __module_put_and_kthread_exit __x64_sys_exit
                    __x64_sys_exit_group do_exit do_group_exit kthread_complete_and_exit kthread_exit
                    kunit_try_catch_throw make_task_dead
                    """);

    private final Map<String, Span> names = new HashMap<>();

    private record Span(@Nullable Releases added, @Nullable Releases removed) {}

    private HookLists() {}

    boolean contains(Profile profile, String name) {
        Span span = names.get(name);
        return span != null
                && (span.added == null || profile.isAmong(span.added))
                && (span.removed == null || !profile.isAmong(span.removed));
    }

    private HookLists always(String words) {
        return add(new Span(null, null), words);
    }

    private HookLists since(String releases, String words) {
        return add(new Span(Releases.parse(releases), null), words);
    }

    private HookLists until(String releases, String words) {
        return add(new Span(null, Releases.parse(releases)), words);
    }

    private HookLists add(Span span, String words) {
        for (String name : words.strip().split("\\s+", -1)) {
            names.put(name, span);
        }
        return this;
    }
}
