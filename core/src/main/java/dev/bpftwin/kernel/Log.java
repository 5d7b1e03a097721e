package dev.bpftwin.kernel;

import java.nio.charset.StandardCharsets;

/** What a kernel wrote to the log buffer, up to the terminating NUL. */
public final class Log {
    /** No log. */
    public static final Log EMPTY = new Log(new byte[0], 0);

    private final byte[] bytes;
    private final int trueSize;

    /** Creates a log that takes {@code bytes} over: the caller must not change them later. */
    public Log(byte[] bytes, int trueSize) {
        this.bytes = bytes;
        this.trueSize = trueSize;
    }

    /** Returns a copy of the raw bytes. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** Returns the log read as UTF-8. */
    public String text() {
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Returns the buffer size that the whole log needs, NUL included; 0 before Linux 6.4, which does not say. */
    public int trueSize() {
        return trueSize;
    }

    @Override
    public String toString() {
        return text();
    }
}
