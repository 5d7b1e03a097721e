package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A target for the length of a run. It opens kernels as threads need them, and closes them all. Thread-safe. */
public final class Session implements AutoCloseable {
    /** Each has its own kernel, which may be a stub that is lost on its own, and so its own copy of the BTF. */
    private static final int MAX_HOST_THREADS = 8;

    private final Target target;
    private final int jobs;
    private final Deque<Connection> idle = new ArrayDeque<>();
    private final List<Connection> open = new ArrayList<>();
    private volatile String release = "";
    private volatile Optional<String> approximation = Optional.empty();
    private volatile @Nullable KernelUnavailableException unavailable;

    /** An open kernel, with the loader that remembers what it can do. */
    static final class Connection {
        final Kernel kernel;
        final Loader loader;

        private Connection(Kernel kernel) {
            this.kernel = kernel;
            loader = Loader.on(kernel);
        }
    }

    private Session(Target target, int jobs) {
        this.target = target;
        this.jobs = jobs;
    }

    /**
     * Opens a target. If it cannot be reached the session says {@linkplain #unavailable why}, and so does each result.
     *
     * @throws dev.bpftwin.kernel.BadInputException if the target's image cannot be used
     */
    public static Session open(Target target, Workload workload) {
        Session session = new Session(target, workload.jobs());
        try {
            Connection first = session.borrow();
            session.giveBack(first);
            session.release = first.kernel.facts().release();
            session.approximation = target.approximation();
        } catch (KernelUnavailableException e) {
            session.unavailable = e;
        }
        return session;
    }

    /** Opens a target, and throws if it cannot be reached. */
    public static Session require(Target target, Workload workload) {
        Session session = open(target, workload);
        KernelUnavailableException cause = session.unavailable;
        if (cause != null) {
            session.close();
            throw new KernelUnavailableException(target.name() + ": " + cause.getMessage(), cause);
        }
        return session;
    }

    public Target target() {
        return target;
    }

    /** Returns the target's name with its release, and the mark of an approximate model. */
    public String description() {
        return target.name()
                + (release.isEmpty() ? "" : " (" + release + ")")
                + approximation.map(how -> ", approximate: " + how).orElse("");
    }

    public Optional<String> approximation() {
        return approximation;
    }

    /** Returns why the target could not be opened, the last time that it was tried. */
    public Optional<String> unavailable() {
        return Optional.ofNullable(unavailable).map(Throwable::getMessage);
    }

    /** Returns how many objects to work on at once. Each thread on a VM is another VM, so that takes asking. */
    public int threads() {
        if (jobs > 0) {
            return jobs;
        }
        int cores = Runtime.getRuntime().availableProcessors();
        return switch (target.kind()) {
            case MODEL -> cores;
            case HOST -> Math.min(cores, MAX_HOST_THREADS);
            case VM, REMOTE -> 1;
        };
    }

    /** Starts on an object, for use by one thread. */
    public ObjectRun start(Inputs.Item item) {
        Workload options = item.input().options();
        return new ObjectRun(
                this,
                item.name(),
                item.spec(),
                options.loadOptions(),
                options.conventions().orElse(Conventions.AUTO));
    }

    /** Starts on an object that no file holds. */
    public ObjectRun start(String fileName, ObjectSpec spec, LoadOptions options) {
        return new ObjectRun(this, fileName, spec, options, Conventions.AUTO);
    }

    boolean isInProcess() {
        return target.kind() == Target.Kind.HOST || target.kind() == Target.Kind.MODEL;
    }

    Result.Builder result(String fileName, String program) {
        Result.Builder result = Result.builder()
                .set(Column.FILE, fileName)
                .set(Column.PROGRAM, program)
                .set(Column.TARGET, target.name())
                .set(Column.RELEASE, release);
        approximation.ifPresent(how -> result.set(Column.APPROXIMATE, how));
        return result;
    }

    Connection borrow() {
        synchronized (this) {
            Connection ready = target.isModel() ? idle.peek() : idle.poll();
            if (ready != null) {
                return ready;
            }
        }
        // A target that would not open is not tried again for each of a thousand programs.
        KernelUnavailableException known = unavailable;
        if (known != null) {
            throw known;
        }
        try {
            Connection connection = new Connection(target.open());
            synchronized (this) {
                open.add(connection);
            }
            return connection;
        } catch (KernelUnavailableException e) {
            unavailable = e;
            throw e;
        }
    }

    synchronized void giveBack(Connection connection) {
        if (open.contains(connection) && !idle.contains(connection)) {
            idle.add(connection);
        }
    }

    /** Drops a kernel that was lost. A model is shared by all threads and none the worse, so it stays. */
    void discard(Connection connection) {
        if (target.isModel()) {
            return;
        }
        synchronized (this) {
            open.remove(connection);
        }
        if (isInProcess()) {
            // The late load may still be inside it.
            Deadline.inBackground(connection.kernel::close);
        } else {
            connection.kernel.close();
        }
    }

    @Override
    public synchronized void close() {
        open.forEach(connection -> connection.kernel.close());
        open.clear();
        idle.clear();
    }
}
