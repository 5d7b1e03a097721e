package dev.bpftwin.host.internal;

import java.nio.ByteBuffer;

/** A mapping. Touching its bytes after it is closed would crash the JVM, so they never reach a user. */
public final class Memory implements AutoCloseable {
    private final Linux linux;
    private final long address;
    private final ByteBuffer bytes;

    Memory(Linux linux, long address, ByteBuffer bytes) {
        this.linux = linux;
        this.address = address;
        this.bytes = bytes;
    }

    public long address() {
        return address;
    }

    /** Returns the contents, in the machine's byte order. */
    public ByteBuffer bytes() {
        return bytes;
    }

    /** Leaves the closing to a lifetime. */
    public Memory within(Lifetime lifetime) {
        lifetime.onRelease(this::close);
        return this;
    }

    @Override
    public void close() {
        linux.unmap(address, bytes.capacity());
    }
}
