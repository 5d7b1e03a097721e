package dev.bpftwin.bridge.internal;

import java.nio.ByteBuffer;
import java.util.function.LongSupplier;

/** All that a way of calling native code has to provide. Implementations are thread-safe. */
public interface Backend {
    /** Makes a system call, and returns its result or the negative errno. */
    long syscall(long number, long a, long b, long c, long d, long e, long f);

    /**
     * Prepares a system call that never waits for anything, to be made many times by one thread at a time.
     *
     * @param spare the address of 16 aligned bytes that the call may use
     */
    default LongSupplier prepareBrief(long number, long a, long b, long c, long spare) {
        return () -> syscall(number, a, b, c, 0, 0, 0);
    }

    /** Returns a view of native memory, which the caller keeps mapped for as long as it uses the view. */
    ByteBuffer view(long address, int size);
}
