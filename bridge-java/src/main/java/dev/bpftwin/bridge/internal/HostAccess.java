package dev.bpftwin.bridge.internal;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Opens this machine's kernel. */
public final class HostAccess {
    private static final KernelVersion FIRST_WITH_CGROUP_ACCOUNTING = new KernelVersion(5, 11, 0);

    private HostAccess() {}

    /** Opens it through system calls from this process. */
    public static SyscallKernel open() {
        return open(Backends.choose()).requireAccess();
    }

    /** Opens it through a back end, without asking whether this process may use it. */
    public static MachineKernel open(Backend backend) {
        LocalMachine machine = new LocalMachine(backend);
        MachineKernel kernel = new MachineKernel(machine, null);
        if (kernel.facts().version().compareTo(FIRST_WITH_CGROUP_ACCOUNTING) < 0) {
            machine.raiseMemoryLockLimit();
        }
        return kernel;
    }

    /** Tells whether this JVM has a way to make system calls. */
    public static boolean hasBackend() {
        try {
            Backends.choose();
            return true;
        } catch (KernelUnavailableException e) {
            return false;
        }
    }

    /** Says why this process got {@code errno} for the simplest of programs, and what would help. */
    public static String explainRefusal(int errno) {
        return Privileges.read(HostFiles::read).cause(errno);
    }

    /** Returns the effective capabilities of the process that reads these files. */
    public static Set<Capability> capabilities(Function<String, Optional<byte[]>> files) {
        return Privileges.read(files).capabilities();
    }

    /** Throws {@link KernelUnavailableException} unless this machine runs Linux. */
    public static void requireLinux() {
        if (!HostFiles.isLinux()) {
            throw new KernelUnavailableException(
                    "this machine runs " + System.getProperty("os.name") + ", and bpf() is a Linux system call; "
                            + "name a model such as model:6.18, or a Linux machine with ssh:HOST",
                    null);
        }
    }
}
