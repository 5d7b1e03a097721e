package dev.bpftwin.bridge.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Runs an action when a deadline passes. Setting one is cheap, as its thread is woken only to wait less long. */
final class Watchdog implements AutoCloseable {
    private static final long IDLE_NANOS = TimeUnit.DAYS.toNanos(1000);

    private final Runnable action;
    private boolean armed;
    private boolean fired;
    private boolean closed;
    private long deadline;
    private long nextLook = System.nanoTime();

    private Watchdog(Runnable action) {
        this.action = action;
    }

    static Watchdog start(Runnable action) {
        Watchdog watchdog = new Watchdog(action);
        Thread thread = new Thread(watchdog::watch, "bpftwin-deadline");
        thread.setDaemon(true);
        thread.start();
        return watchdog;
    }

    synchronized void arm(Duration timeout) {
        armed = true;
        deadline = System.nanoTime() + timeout.toNanos();
        if (deadline - nextLook < 0) {
            notifyAll();
        }
    }

    /** Clears the deadline, and tells whether it had passed. */
    synchronized boolean disarm() {
        armed = false;
        return fired;
    }

    private void watch() {
        try {
            if (awaitDeadline()) {
                action.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean awaitDeadline() throws InterruptedException {
        while (!closed) {
            long now = System.nanoTime();
            if (armed && deadline - now <= 0) {
                fired = true;
                return true;
            }
            nextLook = armed ? deadline : now + IDLE_NANOS;
            TimeUnit.NANOSECONDS.timedWait(this, nextLook - now);
        }
        return false;
    }

    @Override
    public synchronized void close() {
        closed = true;
        notifyAll();
    }
}
