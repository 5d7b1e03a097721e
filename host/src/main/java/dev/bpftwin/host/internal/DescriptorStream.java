package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** Reads the output of an iterator. */
public final class DescriptorStream extends InputStream {
    private static final int BUFFER_BYTES = 32 << 10;

    private final Linux linux;
    private final Lifetime lifetime;
    private final int descriptor;
    private final Memory buffer;

    /** Takes a descriptor over. */
    public DescriptorStream(Linux linux, Lifetime lifetime, Descriptor descriptor) {
        lifetime.onRelease(descriptor::close);
        this.linux = linux;
        this.lifetime = lifetime;
        this.descriptor = descriptor.number();
        buffer = linux.allocate(BUFFER_BYTES).within(lifetime);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public synchronized int read(byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        if (!lifetime.tryEnter()) {
            throw new IOException(lifetime + " is closed");
        }
        try {
            long count;
            // The kernel pauses with EAGAIN after a million objects that gave no output.
            do {
                count = linux.call(Syscall.READ, descriptor, buffer.address(), Math.min(length, BUFFER_BYTES), 0, 0);
            } while ((count == -Errno.EAGAIN || count == -Errno.EINTR) && lifetime.isOpen());
            if (count < 0) {
                throw new IOException("cannot read " + lifetime + ": " + Errno.describe((int) -count));
            }
            buffer.bytes().get(0, into, offset, (int) count);
            return count == 0 && length > 0 ? -1 : (int) count;
        } finally {
            lifetime.exit();
        }
    }

    @Override
    public void close() {
        lifetime.close();
    }
}
