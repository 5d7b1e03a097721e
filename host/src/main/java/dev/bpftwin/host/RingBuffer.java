package dev.bpftwin.host;

import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Words;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * The reading end of a {@code BPF_MAP_TYPE_RINGBUF}. When it is full the kernel tells the program, and keeps no count:
 * a program counts its lost events in a {@link Variable}.
 */
public final class RingBuffer extends EventReader {
    private final ByteBuffer consumer;
    private final ByteBuffer producer;
    private final int dataStart;
    private final int mask;

    RingBuffer(BpfMap map, Lifetime lifetime) {
        super(map.bpf.linux, lifetime, 1);
        int capacity = Ring.capacity(map);
        int page = linux.pageSize();
        dataStart = page;
        mask = capacity - 1;
        consumer = linux.mapWritable(map.number, 0, page).within(lifetime).bytes();
        producer = linux.mapReadOnly(map.number, page, page + (2 * capacity))
                .within(lifetime)
                .bytes();
        watch(map.number);
    }

    @Override
    int drain(Consumer<Event> handler) {
        // Locals, since each ordered access below would have the fields read again.
        ByteBuffer data = producer;
        ByteBuffer progress = consumer;
        Event current = event;
        int first = dataStart;
        int wrap = mask;
        long position = Words.acquireLong(progress, 0);
        long end = Words.acquireLong(data, 0);
        int count = 0;
        current.readFrom(data);
        while (position < end) {
            int at = first + ((int) position & wrap);
            int header = Words.acquireInt(data, at);
            if ((header & Ring.BUSY) != 0) {
                break;
            }
            position += Ring.recordBytes(header & ~Ring.DISCARDED);
            try {
                if ((header & Ring.DISCARDED) == 0) {
                    count++;
                    current.moveTo(at + Ring.HEADER_BYTES, header);
                    handler.accept(current);
                }
            } finally {
                Words.releaseLong(progress, 0, position);
            }
        }
        return count;
    }
}
