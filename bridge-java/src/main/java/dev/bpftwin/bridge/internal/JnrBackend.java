package dev.bpftwin.bridge.internal;

import com.kenai.jffi.MemoryIO;
import dev.bpftwin.bridge.internal.jnr.LibC;
import java.nio.ByteBuffer;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Platform;

/** System calls through jnr-ffi. */
final class JnrBackend implements Backend {
    private static final LibC LIBC = LibraryLoader.create(LibC.class)
            .failImmediately()
            .load(Platform.getNativePlatform().getStandardCLibraryName());

    @Override
    public long syscall(long number, long a, long b, long c, long d, long e, long f) {
        long result =
                number == Syscall.BPF.number() ? LIBC.syscall(number, a, b, c) : LIBC.syscall(number, a, b, c, d, e, f);
        return result == -1 ? -jnr.ffi.Runtime.getSystemRuntime().getLastError() : result;
    }

    @Override
    public ByteBuffer view(long address, int size) {
        return MemoryIO.getInstance().newDirectByteBuffer(address, size);
    }
}
