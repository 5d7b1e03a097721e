package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.Limits;
import java.util.List;
import java.util.Optional;

/**
 * What is known of each LSM hook beyond its prototype. Predicts {@code bpf_lsm_is_sleepable_hook},
 * {@code bpf_lsm_is_trusted} and {@code bpf_lsm_get_retval_range}.
 */
public final class LsmHooks {
    private static final String PREFIX = "bpf_lsm_";
    private static final Table<List<String>> TABLE = Table.ofWords("""
            [sleepable]
            bprm_committed_creds
            @more_sleepable if has:MOST_HOOKS_SLEEP
            kernel_read_file if has:READ_FILE_HOOK_SLEEPS
            task_getsecid task_getsecid_subj if has:MOST_HOOKS_SLEEP

            [more_sleepable]
            bpf bpf_map bpf_prog bprm_check_security bprm_committing_creds bprm_creds_for_exec
                bprm_creds_from_file capget capset cred_prepare file_ioctl file_lock file_open file_receive
                inode_create inode_free_security inode_getattr inode_getxattr inode_mknod inode_need_killpriv
                inode_post_setxattr inode_readlink inode_rename inode_rmdir inode_setattr inode_setxattr inode_symlink
                inode_unlink kernel_module_request kernfs_init_security mmap_file netlink_send
                path_notify release_secctx sb_alloc_security sb_eat_lsm_opts sb_kern_mount sb_mount sb_remount
                sb_set_mnt_opts sb_show_options sb_statfs sb_umount settime socket_accept socket_bind socket_connect
                socket_create socket_getpeername socket_getpeersec_dgram socket_getsockname socket_getsockopt
                socket_listen socket_post_create socket_recvmsg socket_sendmsg socket_shutdown socket_socketpair
                syslog task_alloc task_prctl task_setscheduler userns_create
            bpf_map_create bpf_map_free bpf_prog_load bpf_token_create bpf_token_free bpf_token_cmd bpf_token_capable
            path_unlink path_mkdir path_rmdir path_truncate path_symlink path_link path_rename path_chmod path_chown if
                has:PATH_HOOKS_SLEEP
            file_post_open if has:POST_OPEN_HOOK_SLEEPS
            bdev_alloc_security bdev_setintegrity if has:BLOCK_DEVICE_HOOKS
            inode_post_removexattr inode_removexattr if has:REMOVEXATTR_HOOKS_SLEEP
            bpf_prog_free if !has:PROG_FREE_HOOK_NEVER_SLEEPS
            task_to_inode if !has:TASK_TO_INODE_HOOK_NEVER_SLEEPS
            inet_conn_established if !has:CONNECTION_HOOK_NEVER_SLEEPS
            current_getsecid_subj task_getsecid_obj bpf_map_alloc_security bpf_map_free_security
            key_free if !has:KEY_FREE_HOOK_NEVER_SLEEPS

            [untrusted]
            # These get objects that are half made or half freed.
            bpf_map_free bpf_prog_free file_alloc_security file_free_security sk_alloc_security sk_free_security
                task_free bpf_map_free_security bpf_prog_alloc_security bpf_prog_free_security
            bdev_alloc_security bdev_free_security if has:BLOCK_DEVICE_HOOKS

            [boolean]
            xfrm_state_pol_flow_match audit_rule_known inode_xattr_skipcap
            """);

    private LsmHooks() {}

    /** Tells whether a function, such as {@code bpf_lsm_file_open}, is a hook that may sleep. */
    public static boolean maySleep(String function, Profile profile) {
        return isIn("sleepable", function, profile);
    }

    /** Tells whether a program is attached to a hook that may sleep. */
    public static boolean maySleep(Program program) {
        return program.type() == ProgramType.LSM && maySleep(program.attachName(), program.profile());
    }

    static boolean hasTrustedArguments(Program program) {
        return !isIn("untrusted", program.attachName(), program.profile());
    }

    /** Returns what the program's hook may return, if it is one that the kernel holds to a range. */
    static Optional<Loaded.HookResult> result(Program program) {
        if (program.type() != ProgramType.LSM
                || !program.expects(AttachType.LSM_MAC)
                || !program.profile().has(Behaviour.LSM_RETURN_RANGES)
                || ReturnRules.hasVoidTarget(program)) {
            return Optional.empty();
        }
        return Optional.of(resultOfHook(program));
    }

    static Loaded.HookResult resultOfHook(Program program) {
        return isIn("boolean", program.attachName(), program.profile())
                ? new Loaded.HookResult(0, 1)
                : new Loaded.HookResult(-Limits.MAX_ERRNO, 0);
    }

    private static boolean isIn(String section, String function, Profile profile) {
        return function.startsWith(PREFIX) && TABLE.find(section, function.substring(PREFIX.length()), profile) != null;
    }
}
