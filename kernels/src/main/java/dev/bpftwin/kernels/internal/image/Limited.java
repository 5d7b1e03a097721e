package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stream that refuses to go on past a size, so that a small archive cannot fill a disk or take all day. */
public final class Limited extends BulkInputStream {
    private final long limit;
    private long count;

    /** Wraps a stream. */
    public Limited(InputStream in, long limit) {
        super(in);
        this.limit = limit;
    }

    /** Saves a stream. A failure to write is unchecked, which tells it from a fault of the input. */
    public static void copy(InputStream in, Path to, long limit) throws IOException {
        InputStream limited = new Limited(in, limit);
        byte[] chunk = new byte[Compression.BUFFER_BYTES];
        try (OutputStream out = Files.newOutputStream(to)) {
            for (int length = limited.read(chunk); length >= 0; length = limited.read(chunk)) {
                try {
                    out.write(chunk, 0, length);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
    }

    /** Counts from nothing again, for a limit on each of many pieces. */
    public void restart() {
        count = 0;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int got = in.read(into, offset, length);
        count += Math.max(got, 0);
        if (count > limit) {
            throw new BadInputException("it holds more than the limit of " + (limit >> 20) + " MiB");
        }
        return got;
    }
}
