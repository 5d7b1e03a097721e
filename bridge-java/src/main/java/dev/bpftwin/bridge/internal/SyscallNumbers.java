package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;

/** The system calls in use, as one architecture numbers them. */
record SyscallNumbers(int bpf, int close, int mmap, int munmap, int prlimit, int sigprocmask) {
    static SyscallNumbers of(String architecture) {
        return switch (architecture) {
            case "x86_64" -> new SyscallNumbers(321, 3, 9, 11, 302, 14);
            case "aarch64" -> new SyscallNumbers(280, 57, 222, 215, 261, 135);
            default ->
                throw new KernelUnavailableException(
                        "bpf() is supported on x86-64 and arm64, and this machine is " + architecture
                                + "; the model works anywhere",
                        null);
        };
    }
}
