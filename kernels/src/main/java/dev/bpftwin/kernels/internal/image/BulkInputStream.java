package dev.bpftwin.kernels.internal.image;

import java.io.IOException;
import java.io.InputStream;

/** A stream over another, whose every read and skip goes through one method. */
abstract class BulkInputStream extends InputStream {
    final InputStream in;

    BulkInputStream(InputStream in) {
        this.in = in;
    }

    @Override
    public abstract int read(byte[] into, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public final void close() throws IOException {
        in.close();
    }
}
