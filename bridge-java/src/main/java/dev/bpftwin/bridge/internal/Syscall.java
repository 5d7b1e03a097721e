package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;

/** The system calls in use. */
public enum Syscall {
    BPF(321, 280),
    CLOSE(3, 57),
    DELETE_MODULE(176, 106),
    FCNTL(72, 25),
    INIT_MODULE(175, 105),
    IOCTL(16, 29),
    MADVISE(28, 233),
    MKDIRAT(258, 34),
    MMAP(9, 222),
    MOUNT(165, 40),
    MUNMAP(11, 215),
    OPENAT(257, 56),
    PERF_EVENT_OPEN(298, 241),
    PPOLL(271, 73),
    PRLIMIT(302, 261),
    READ(0, 63),
    SENDTO(44, 206),
    SETSOCKOPT(54, 208),
    SIGPROCMASK(14, 135),
    SOCKET(41, 198);

    private final int x86;
    private final int arm;
    private final int number;

    Syscall(int x86, int arm) {
        this.x86 = x86;
        this.arm = arm;
        number = numberOn(HostFiles.architecture());
    }

    /** Returns the number on this machine. */
    public int number() {
        return number;
    }

    int numberOn(String architecture) {
        return architecture.equals("x86_64") ? x86 : arm;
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
