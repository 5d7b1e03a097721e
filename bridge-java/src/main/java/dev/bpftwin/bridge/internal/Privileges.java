package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What stands between a process and {@code bpf()}, and the advice that follows from it. */
record Privileges(
        Set<Capability> capabilities, boolean seccomp, boolean userNamespace, boolean container, String sysctl) {
    private static final Pattern EFFECTIVE = Pattern.compile("CapEff:\\s*([0-9a-f]{1,16})");
    private static final Pattern SECCOMP = Pattern.compile("Seccomp:\\s*[12]");
    private static final Pattern ALL_USERS = Pattern.compile("0\\s+0\\s+4294967295");
    private static final String OTHER_TARGETS = "The targets model and vm:debian/6.12 need no privileges.";

    static Privileges read(Function<String, Optional<byte[]>> files) {
        String status = HostFiles.text(files.apply("/proc/self/status"));
        String users = HostFiles.text(files.apply("/proc/self/uid_map"));
        Matcher effective = EFFECTIVE.matcher(status);
        long mask = effective.find() ? Long.parseUnsignedLong(effective.group(1), 16) : 0;
        Set<Capability> held = EnumSet.allOf(Capability.class);
        held.removeIf(capability -> ((mask >>> capability.number()) & 1) == 0);
        return new Privileges(
                held,
                SECCOMP.matcher(status).find(),
                !users.isEmpty() && !ALL_USERS.matcher(users).matches(),
                files.apply("/.dockerenv").isPresent()
                        || files.apply("/run/.containerenv").isPresent(),
                HostFiles.text(files.apply("/proc/sys/kernel/unprivileged_bpf_disabled")));
    }

    /** Says why the simplest of programs was refused with {@code errno}, and what would help. */
    String explain(int errno) {
        return "bpf() is not allowed: " + Errno.describe(errno) + ". " + cause(errno) + " " + OTHER_TARGETS;
    }

    private String cause(int errno) {
        boolean privileged = capabilities.contains(Capability.BPF) || capabilities.contains(Capability.SYS_ADMIN);
        if (errno == Errno.ENOSYS && !seccomp) {
            return "The kernel was built without CONFIG_BPF_SYSCALL, or is a sandbox that lacks the call.";
        }
        if (userNamespace) {
            return "The process is in a user namespace, as in a rootless container, where capabilities do not count "
                    + "for bpf(): run it outside, or in a container that root started with --cap-add SYS_ADMIN.";
        }
        if (container && (seccomp || !privileged)) {
            return "The process is in a container: start that with --cap-add SYS_ADMIN, and run as root in it.";
        }
        if (!privileged && !sysctl.equals("0")) {
            return "The process lacks CAP_BPF, and kernel.unprivileged_bpf_disabled is set: run it as root (sudo), "
                    + "or grant it CAP_BPF, CAP_PERFMON and CAP_NET_ADMIN.";
        }
        if (seccomp) {
            return "A seccomp filter is in force: allow bpf in it (in a systemd unit, SystemCallFilter=bpf).";
        }
        return "Capabilities are not the cause: look for SELinux, AppArmor or lockdown messages in the kernel's log.";
    }
}
