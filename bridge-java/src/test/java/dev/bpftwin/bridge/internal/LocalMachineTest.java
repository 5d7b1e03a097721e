package dev.bpftwin.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LocalMachineTest extends MachineContract {
    /** A signal that the JVM handles by doing nothing. */
    private static final int SIGPIPE = 13;

    private final AtomicInteger interruptions = new AtomicInteger();

    @Override
    Machine connect() {
        Backend backend = Backends.choose();
        return new LocalMachine(new Backend() {
            @Override
            public long syscall(long number, long a, long b, long c, long d, long e, long f) {
                long result = backend.syscall(number, a, b, c, d, e, f);
                if (result == -Errno.EAGAIN) {
                    interruptions.incrementAndGet();
                }
                return result;
            }

            @Override
            public ByteBuffer view(long address, int size) {
                return backend.view(address, size);
            }
        });
    }

    @Test
    void longVerificationSurvivesAProfilersSignals() throws Exception {
        long thread = Long.parseLong(Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString());
        int tgkill = HostFiles.architecture().equals("x86_64") ? 234 : 131;
        Backend backend = Backends.choose();
        AtomicBoolean done = new AtomicBoolean();
        Thread profiler = new Thread(() -> {
            while (!done.get()) {
                backend.syscall(tgkill, ProcessHandle.current().pid(), thread, SIGPIPE, 0, 0, 0);
                LockSupport.parkNanos(200_000);
            }
        });
        profiler.start();
        try {
            for (int i = 0; i < 100 && interruptions.get() == 0; i++) {
                try (Outcome outcome = kernel.loadProgram(loop(100_000).build())) {
                    assertThat(outcome.verdict()).isEqualTo(Verdict.ACCEPTED);
                }
            }
        } finally {
            done.set(true);
            profiler.join();
        }
        assertThat(interruptions).hasPositiveValue();
    }
}
