package dev.bpftwin.host;

import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Linux;
import dev.bpftwin.host.internal.Memory;
import dev.bpftwin.kernel.Errno;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * Reads what programs write to a buffer, on the caller's thread and with no allocation for an event. Threads that read
 * at once take turns. An exception from a handler reaches the caller, and only the event that it was given is gone.
 */
public abstract sealed class EventReader implements AutoCloseable permits RingBuffer, PerfBuffer {
    /** How long a wait can take to notice a close, an interrupt, or a record that was written without a wake-up. */
    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final int TIMEOUT_BYTES = 16;
    private static final int POLL_ENTRY_BYTES = 8;
    private static final short READABLE = 1;

    final Linux linux;
    final Lifetime lifetime;
    final Event event = new Event();
    private final ReentrantLock turn = new ReentrantLock();
    private final Memory request;
    private int watched;

    EventReader(Linux linux, Lifetime lifetime, int maxDescriptors) {
        this.linux = linux;
        this.lifetime = lifetime;
        request = linux.allocate(TIMEOUT_BYTES + (maxDescriptors * POLL_ENTRY_BYTES))
                .within(lifetime);
    }

    /** Adds a descriptor to wait for, during construction. */
    final void watch(int descriptor) {
        int at = TIMEOUT_BYTES + (watched++ * POLL_ENTRY_BYTES);
        request.bytes().putInt(at, descriptor).putShort(at + Integer.BYTES, READABLE);
    }

    /** Hands over the records that are there now, and returns their number. */
    abstract int drain(Consumer<Event> handler);

    /** Hands over the events that are there now, without a system call, and returns their number. */
    public final int consume(Consumer<Event> handler) {
        lifetime.enter();
        try {
            return drainInTurn(handler);
        } finally {
            lifetime.exit();
        }
    }

    /**
     * Waits for events, hands over those that are there, and returns their number. It returns 0 when the time is up, or
     * if the reader is closed meanwhile.
     *
     * @throws InterruptedException if the thread is interrupted
     */
    public final int poll(Duration timeout, Consumer<Event> handler) throws InterruptedException {
        lifetime.enter();
        try {
            return await(TimeUnit.NANOSECONDS.convert(timeout), handler);
        } finally {
            lifetime.exit();
        }
    }

    /**
     * Hands over events as they come, and returns once the reader is closed, even if it was closed before.
     *
     * @throws InterruptedException if the thread is interrupted
     */
    public final void run(Consumer<Event> handler) throws InterruptedException {
        while (lifetime.tryEnter()) {
            try {
                await(Long.MAX_VALUE, handler);
            } finally {
                lifetime.exit();
            }
        }
    }

    private int await(long nanos, Consumer<Event> handler) throws InterruptedException {
        long start = System.nanoTime();
        while (lifetime.isOpen()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            int count = drainInTurn(handler);
            long elapsed = System.nanoTime() - start;
            if (count > 0 || elapsed >= nanos) {
                return count;
            }
            sleep(Math.min(nanos - elapsed, SLICE_NANOS));
        }
        return 0;
    }

    /** Threads that sleep at once share the request, and at worst one of them sleeps for the other's slice. */
    private void sleep(long nanos) {
        request.bytes().putLong(0, 0).putLong(Long.BYTES, nanos);
        long result = linux.call(Syscall.PPOLL, request.address() + TIMEOUT_BYTES, watched, request.address(), 0, 0);
        if (result < 0 && result != -Errno.EINTR) {
            throw Errors.of("cannot wait for " + lifetime, (int) -result);
        }
    }

    private int drainInTurn(Consumer<Event> handler) {
        if (turn.isHeldByCurrentThread()) {
            throw new IllegalStateException("a handler cannot read from " + lifetime + ", which called it");
        }
        turn.lock();
        try {
            return drain(handler);
        } finally {
            event.expire();
            turn.unlock();
        }
    }

    /** Stops reading. Any thread may call it, and so may a handler; a read in progress finishes its batch. */
    @Override
    public final void close() {
        lifetime.close();
    }

    @Override
    public final String toString() {
        return lifetime.toString();
    }
}
