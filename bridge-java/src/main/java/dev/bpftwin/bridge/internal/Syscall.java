package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;

/** The system calls in use. */
public enum Syscall {
    BPF(321, 280),
    CLOSE(3, 57),
    FCNTL(72, 25),
    IOCTL(16, 29),
    MADVISE(28, 233),
    MMAP(9, 222),
    MUNMAP(11, 215),
    OPENAT(257, 56),
    PERF_EVENT_OPEN(298, 241),
    PPOLL(271, 73),
    PRLIMIT(302, 261),
    READ(0, 63),
    SIGPROCMASK(14, 135),
    SOCKET(41, 198);

    private final int number;

    Syscall(int x86, int arm) {
        number = HostFiles.architecture().equals("x86_64") ? x86 : arm;
    }

    /** Returns the number on this machine. */
    public int number() {
        return number;
    }

    static void requireKnownArchitecture() {
        String architecture = HostFiles.architecture();
        if (!architecture.equals("x86_64") && !architecture.equals("aarch64")) {
            throw new KernelUnavailableException(
                    "bpf() is supported on x86-64 and arm64, and this machine is " + architecture
                            + "; the model works anywhere",
                    null);
        }
    }
}
