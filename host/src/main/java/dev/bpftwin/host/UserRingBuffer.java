package dev.bpftwin.host;

import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Linux;
import dev.bpftwin.host.internal.Words;
import java.nio.ByteBuffer;

/** The writing end of a {@code BPF_MAP_TYPE_USER_RINGBUF}, which a program reads with {@code bpf_user_ringbuf_drain}. */
public final class UserRingBuffer implements AutoCloseable {
    private final Lifetime lifetime;
    private final ByteBuffer consumer;
    private final ByteBuffer producer;
    private final int dataStart;
    private final int capacity;
    private long lost;

    UserRingBuffer(BpfMap map, Lifetime lifetime) {
        Linux linux = map.bpf.linux;
        int page = linux.pageSize();
        this.lifetime = lifetime;
        capacity = Ring.capacity(map);
        dataStart = page;
        consumer = linux.mapReadOnly(map.number, 0, page).within(lifetime).bytes();
        producer = linux.mapWritable(map.number, page, page + (2 * capacity))
                .within(lifetime)
                .bytes();
    }

    /**
     * Adds a record if there is room now, and tells whether there was. It makes no system call.
     *
     * @throws IllegalArgumentException if the record would not fit the empty buffer
     */
    public synchronized boolean offer(byte[] record) {
        if (record.length > capacity - Ring.HEADER_BYTES) {
            throw new IllegalArgumentException(record.length + " bytes and a header do not fit in " + capacity);
        }
        lifetime.enter();
        try {
            long position = Words.acquireLong(producer, 0);
            long next = position + Ring.recordBytes(record.length);
            if (next - Words.acquireLong(consumer, 0) > capacity) {
                lost++;
                return false;
            }
            int at = dataStart + ((int) position & (capacity - 1));
            producer.putLong(at, 0).putInt(at, record.length).put(at + Ring.HEADER_BYTES, record);
            Words.releaseLong(producer, 0, next);
            return true;
        } finally {
            lifetime.exit();
        }
    }

    /** Returns how many records found no room. */
    public synchronized long lost() {
        return lost;
    }

    @Override
    public void close() {
        lifetime.close();
    }
}
