package dev.bpftwin.host;

import dev.bpftwin.kernel.Errno;

/**
 * The layout that both kinds of ring buffer have: a page with the consumer's position, a page with the producer's, and
 * the data twice over, so that no record wraps. Positions only grow. A record is a header and then its padded bytes.
 */
final class Ring {
    static final int HEADER_BYTES = 8;
    static final int BUSY = 1 << 31;
    static final int DISCARDED = 1 << 30;

    /** Twice the next size is more than a ByteBuffer can span. */
    private static final int MAX_BYTES = 512 << 20;

    private Ring() {}

    static int capacity(BpfMap map) {
        int bytes = map.info().maxEntries();
        if (bytes < 0 || bytes > MAX_BYTES) {
            throw new UnsupportedException(map + " is larger than 512 MiB", Errno.E2BIG, null);
        }
        return bytes;
    }

    static int recordBytes(int length) {
        return after(0, length);
    }

    /** Returns where the next record starts. Each depends on the last, so every operation here shows in the time. */
    static int after(int start, int length) {
        return (start + (HEADER_BYTES + Long.BYTES - 1) + length) & -Long.BYTES;
    }
}
