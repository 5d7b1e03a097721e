package dev.bpftwin.host.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when descriptors and mappings are released. Closing refuses new uses at once, closes the children, and
 * leaves the release to whoever finishes last. So nothing is released under a call in progress, and an event handler
 * may close the buffer that it was called from.
 */
public final class Lifetime {
    private final String name;
    private final @Nullable Lifetime parent;
    private final Set<Lifetime> children = new LinkedHashSet<>();
    private final Deque<Runnable> releases = new ArrayDeque<>();
    /** One for being open, one for each call in progress, and one for each child that is not released. */
    private final AtomicInteger holds = new AtomicInteger(1);

    private volatile boolean closed;

    public Lifetime(String name) {
        this(name, null);
    }

    private Lifetime(String name, @Nullable Lifetime parent) {
        this.name = name;
        this.parent = parent;
    }

    /** Builds something with a lifetime within this one. If that fails, what it has acquired is released. */
    public <T> T child(String childName, Function<Lifetime, T> builder) {
        Lifetime child = new Lifetime(childName, this);
        child.enter();
        synchronized (this) {
            enter();
            children.add(child);
        }
        boolean built = false;
        try {
            T result = builder.apply(child);
            built = true;
            return result;
        } finally {
            if (!built) {
                child.close();
            }
            child.exit();
        }
    }

    /** Adds a step to the release; the last one added runs first. The caller has entered. */
    public synchronized void onRelease(Runnable release) {
        releases.push(release);
    }

    /** Holds off the release until {@link #exit}. */
    public void enter() {
        if (!tryEnter()) {
            throw closedException();
        }
    }

    /** Enters, unless this is closed. */
    public boolean tryEnter() {
        while (true) {
            int count = holds.get();
            if (closed || count == 0) {
                return false;
            }
            if (holds.compareAndSet(count, count + 1)) {
                return true;
            }
        }
    }

    public void exit() {
        if (holds.decrementAndGet() == 0) {
            while (!releases.isEmpty()) {
                releases.pop().run();
            }
            if (parent != null) {
                parent.forget(this);
                parent.exit();
            }
        }
    }

    private synchronized void forget(Lifetime child) {
        children.remove(child);
    }

    /** Computes something between {@link #enter} and {@link #exit}. */
    public <T> T get(Supplier<T> action) {
        enter();
        try {
            return action.get();
        } finally {
            exit();
        }
    }

    /** Does something between {@link #enter} and {@link #exit}. */
    public void run(Runnable action) {
        enter();
        try {
            action.run();
        } finally {
            exit();
        }
    }

    public boolean isOpen() {
        return !closed;
    }

    public void requireOpen() {
        if (closed) {
            throw closedException();
        }
    }

    private IllegalStateException closedException() {
        return new IllegalStateException(name + " is closed");
    }

    public void close() {
        List<Lifetime> open;
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            open = new ArrayList<>(children);
        }
        Collections.reverse(open);
        open.forEach(Lifetime::close);
        exit();
    }

    @Override
    public String toString() {
        return name;
    }
}
