package dev.bpftwin.bridge.internal;

import java.nio.ByteBuffer;

/** All that a way of calling native code has to provide. Implementations are thread-safe. */
public interface Backend {
    /** Makes a system call, and returns its result or the negative errno. */
    long syscall(long number, long a, long b, long c, long d, long e, long f);

    /** Returns a view of native memory, which the caller keeps mapped for as long as it uses the view. */
    ByteBuffer view(long address, int size);
}
