package dev.bpftwin.host;

import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Words;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * The reading end of a {@code BPF_MAP_TYPE_RINGBUF}. When it is full the kernel tells the program, and keeps no count:
 * a program counts its lost events in a {@link Variable}.
 */
public final class RingBuffer extends EventReader {
    private static final int BATCH = 16;

    private final int[] sizes = new int[BATCH];
    private final ByteBuffer consumer;
    private final ByteBuffer producer;
    private final int dataStart;
    private final int mask;
    /** A batch's room is given back at its end, so it is a small part of the buffer. */
    private final int maxBatchBytes;

    RingBuffer(BpfMap map, Lifetime lifetime) {
        super(map.bpf.linux, lifetime, 1);
        int capacity = Ring.capacity(map);
        int page = linux.pageSize();
        dataStart = page;
        mask = capacity - 1;
        maxBatchBytes = capacity / 32;
        consumer = linux.mapWritable(map.number, 0, page).within(lifetime).bytes();
        producer = linux.mapReadOnly(map.number, page, page + (2 * capacity))
                .within(lifetime)
                .bytes();
        watch(map.number);
    }

    /**
     * Goes by small batches: first their headers, then their events. So the ordered accesses, across which the JIT keeps
     * nothing in registers, come once for a batch rather than twice for a record.
     */
    @Override
    int drain(Consumer<Event> handler) {
        long position = Words.acquireLong(consumer, 0);
        long end = Words.acquireLong(producer, 0);
        int total = 0;
        event.readFrom(producer);
        while (position < end) {
            int start = dataStart + ((int) position & mask);
            int header = Words.acquireInt(producer, start);
            if ((header & Ring.BUSY) != 0) {
                break;
            }
            if ((header & Ring.DISCARDED) != 0) {
                position += Ring.recordBytes(header & ~Ring.DISCARDED);
                Words.releaseLong(consumer, 0, position);
                continue;
            }
            int count = scan(start, start + (int) Math.min(end - position, maxBatchBytes));
            // The records are read only after the headers that say they are complete.
            VarHandle.acquireFence();
            position = deliver(position, start, count, handler);
            total += count;
        }
        return total;
    }

    /** Notes the sizes of the submitted records that start in a range, up to the first that is not one. */
    private int scan(int start, int limit) {
        ByteBuffer data = producer;
        int count = 0;
        for (int at = start; at < limit && count < BATCH; count++) {
            int header = data.getInt(at);
            if ((header & (Ring.BUSY | Ring.DISCARDED)) != 0) {
                break;
            }
            sizes[count] = header;
            at = Ring.after(at, header);
        }
        return count;
    }

    /** Hands over the records that were noted, and returns the position after them. */
    private long deliver(long position, int start, int count, Consumer<Event> handler) {
        Event current = event;
        int at = start;
        try {
            for (int i = 0; i < count; i++) {
                current.moveTo(at + Ring.HEADER_BYTES, sizes[i]);
                at = Ring.after(at, sizes[i]);
                handler.accept(current);
            }
        } finally {
            Words.releaseLong(consumer, 0, position + (at - start));
        }
        return position + (at - start);
    }
}
