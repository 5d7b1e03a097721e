package dev.bpftwin.bridge;

import dev.bpftwin.bridge.internal.Backends;
import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.bridge.internal.MachineFacts;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;

/**
 * A real kernel, on this machine or another. It is safe for use by several threads, and closing it closes every
 * descriptor that it gave out.
 *
 * <p>This interface is not for others to implement, and may gain methods.
 */
public interface SyscallKernel extends Kernel {
    /**
     * Opens this machine's kernel, with the privileges of this process. Before Linux 5.11, which charges BPF memory to
     * {@code RLIMIT_MEMLOCK}, it raises that limit.
     *
     * @throws KernelUnavailableException if {@code bpf()} cannot be called; the message says why, and what would help
     */
    static SyscallKernel host() {
        return HostAccess.open();
    }

    /**
     * Does the same through one given back end.
     *
     * @throws KernelUnavailableException if that back end does not work here, or {@code bpf()} cannot be called
     */
    static SyscallKernel host(NativeBackend backend) {
        return HostAccess.open(Backends.load(backend)).requireAccess();
    }

    /**
     * Describes this machine's kernel from {@code /proc}, {@code /sys} and {@code /boot}. It needs neither privileges
     * nor native access. The modules' ids and descriptors are made up, and mean something only to a model.
     *
     * @throws KernelUnavailableException if this is not Linux
     */
    static KernelFacts hostFacts() {
        return MachineFacts.ofHost();
    }

    /**
     * Performs {@code BPF_OBJ_GET_INFO_BY_FD} on a program.
     *
     * @throws BpfException if the kernel refuses
     */
    ProgramInfo programInfo(Descriptor program);

    /**
     * Performs {@code BPF_OBJ_GET_INFO_BY_FD} on a map.
     *
     * @throws BpfException if the kernel refuses
     */
    MapInfo mapInfo(Descriptor map);

    /**
     * Performs {@code BPF_PROG_TEST_RUN}.
     *
     * @throws BpfException if the kernel refuses
     */
    TestRun.Result testRun(Descriptor program, TestRun run);
}
