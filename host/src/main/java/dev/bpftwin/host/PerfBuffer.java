package dev.bpftwin.host;

import dev.bpftwin.host.internal.Cpus;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.PerfEvents;
import dev.bpftwin.host.internal.Words;
import dev.bpftwin.kernel.Errno;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The reading end of a {@code BPF_MAP_TYPE_PERF_EVENT_ARRAY}. Events are in order for each CPU, not across them. */
public final class PerfBuffer extends EventReader {
    private static final int MAX_BYTES = 1 << 30;
    private static final int MAX_RECORD_BYTES = 1 << 16;
    // Places in struct perf_event_mmap_page, and in a record.
    private static final int HEAD = 1024;
    private static final int TAIL = 1032;
    private static final int RECORD_SIZE = 6;
    private static final int SAMPLE_SIZE = 8;
    private static final int SAMPLE_DATA = 12;
    private static final int LOST_COUNT = 16;
    // Types of record.
    private static final int LOST = 2;
    private static final int SAMPLE = 9;

    private final List<ByteBuffer> rings = new ArrayList<>();
    private final byte[] joined = new byte[MAX_RECORD_BYTES];
    private final ByteBuffer joinedView = Words.wrap(joined);
    private final AtomicLong lost = new AtomicLong();
    private final int capacity;

    PerfBuffer(BpfMap map, Lifetime lifetime, int bytesPerCpu) {
        this(map, lifetime, bytesPerCpu, Cpus.possible().stream().toArray());
    }

    private PerfBuffer(BpfMap map, Lifetime lifetime, int bytesPerCpu, int[] cpus) {
        super(map.bpf.linux, lifetime, cpus.length);
        if (bytesPerCpu <= 0 || bytesPerCpu > MAX_BYTES) {
            throw new IllegalArgumentException("a perf buffer cannot have " + bytesPerCpu + " bytes");
        }
        capacity = Math.max(linux.pageSize(), Integer.highestOneBit((2 * bytesPerCpu) - 1));
        for (int cpu : cpus) {
            if (cpu < map.info().maxEntries()) {
                open(map, cpu);
            }
        }
    }

    private void open(BpfMap map, int cpu) {
        long result = PerfEvents.output(linux, cpu);
        if (result == -Errno.ENODEV) {
            // The CPU is offline.
            return;
        }
        int descriptor = BpfHandle.owned(lifetime, PerfEvents.adopt(linux, result, "cannot open a perf event"))
                .number();
        rings.add(linux.mapWritable(descriptor, 0, linux.pageSize() + capacity)
                .within(lifetime)
                .bytes());
        map.update(cpu, descriptor);
        watch(descriptor);
    }

    /**
     * Returns how many events found their buffer full. The kernel reports a loss with the next event that fits on that
     * CPU, so the count trails until that one is read.
     */
    public long lost() {
        return lost.get();
    }

    @Override
    int drain(Consumer<Event> handler) {
        int count = 0;
        for (int i = 0; i < rings.size(); i++) {
            count += drainRing(rings.get(i), handler);
        }
        return count;
    }

    private int drainRing(ByteBuffer ring, Consumer<Event> handler) {
        int dataStart = linux.pageSize();
        long position = ring.getLong(TAIL);
        long end = Words.acquireLong(ring, HEAD);
        int count = 0;
        while (position < end) {
            int at = dataStart + ((int) position & (capacity - 1));
            int size = ring.getChar(at + RECORD_SIZE);
            int beforeWrap = ring.capacity() - at;
            position += size;
            try {
                if (size <= beforeWrap) {
                    count += deliver(ring, at, handler);
                } else {
                    ring.get(at, joined, 0, beforeWrap).get(dataStart, joined, beforeWrap, size - beforeWrap);
                    count += deliver(joinedView, 0, handler);
                }
            } finally {
                Words.releaseLong(ring, TAIL, position);
            }
        }
        return count;
    }

    private int deliver(ByteBuffer memory, int at, Consumer<Event> handler) {
        int type = memory.getInt(at);
        if (type == LOST) {
            lost.addAndGet(memory.getLong(at + LOST_COUNT));
        }
        if (type != SAMPLE) {
            return 0;
        }
        event.readFrom(memory);
        event.moveTo(at + SAMPLE_DATA, memory.getInt(at + SAMPLE_SIZE));
        handler.accept(event);
        return 1;
    }
}
