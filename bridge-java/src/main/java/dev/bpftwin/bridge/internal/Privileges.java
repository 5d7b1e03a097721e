package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands between a process and {@code bpf()}, and the advice that follows from it.
 *
 * @param confined whether it is in a container where not even root may call it
 */
record Privileges(
        Set<Capability> capabilities, boolean seccomp, boolean userNamespace, boolean confined, String sysctl) {
    private static final Pattern SECCOMP = Pattern.compile("Seccomp:\\s*[12]");
    private static final Pattern ALL_USERS = Pattern.compile("0\\s+0\\s+4294967295");
    private static final String OTHER_TARGETS = "The targets model and vm:debian/6.12 need no privileges.";

    static Privileges read(Function<String, Optional<byte[]>> files) {
        String status = HostFiles.text(files.apply("/proc/self/status"));
        String users = HostFiles.text(files.apply("/proc/self/uid_map"));
        boolean container = files.apply("/.dockerenv").isPresent()
                || files.apply("/run/.containerenv").isPresent();
        return new Privileges(
                capabilities(status, "CapEff"),
                SECCOMP.matcher(status).find(),
                !users.isEmpty() && !ALL_USERS.matcher(users).matches(),
                container && !suffice(capabilities(status, "CapBnd")),
                HostFiles.text(files.apply("/proc/sys/kernel/unprivileged_bpf_disabled")));
    }

    private static Set<Capability> capabilities(String status, String set) {
        Matcher line = Pattern.compile(set + ":\\s*([0-9a-f]{1,16})").matcher(status);
        long mask = line.find() ? Long.parseUnsignedLong(line.group(1), 16) : 0;
        Set<Capability> held = EnumSet.allOf(Capability.class);
        held.removeIf(capability -> ((mask >>> capability.number()) & 1) == 0);
        return held;
    }

    private static boolean suffice(Set<Capability> capabilities) {
        return capabilities.contains(Capability.BPF) || capabilities.contains(Capability.SYS_ADMIN);
    }

    /** Says why the simplest of programs was refused with {@code errno}, and what would help. */
    String explain(int errno) {
        return "bpf() is not allowed: " + Errno.describe(errno) + ". " + cause(errno) + " " + OTHER_TARGETS;
    }

    String cause(int errno) {
        if (errno == Errno.ENOSYS && !seccomp) {
            return "The kernel was built without CONFIG_BPF_SYSCALL, or is a sandbox that lacks the call.";
        }
        if (userNamespace) {
            return "The process is in a user namespace, as in a rootless container, where capabilities do not count "
                    + "for bpf(): run it outside, or in a container that root started with --cap-add SYS_ADMIN.";
        }
        if (confined) {
            return "The process is in a container: start that with --cap-add SYS_ADMIN, and run as root in it.";
        }
        if (!suffice(capabilities) && !sysctl.equals("0")) {
            return "The process lacks CAP_BPF, and kernel.unprivileged_bpf_disabled is set: run it as root (sudo), "
                    + "or grant it CAP_BPF, CAP_PERFMON and CAP_NET_ADMIN.";
        }
        if (seccomp) {
            return "A seccomp filter is in force: allow bpf in it (in a systemd unit, SystemCallFilter=bpf).";
        }
        return "Capabilities are not the cause: look for SELinux, AppArmor or lockdown messages in the kernel's log.";
    }
}
