package dev.bpftwin.kernels;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A place that can be given files and run a command, such as a container. That is enough to reach the kernel under it,
 * or to run a VM in it. A method throws {@link KernelUnavailableException} if the place cannot be had.
 */
public interface Sandbox {
    /**
     * What to run.
     *
     * @param files this machine's files, by the absolute paths at which anyone must be able to read and run them
     * @param callsBpf whether it needs root with {@code CAP_SYS_ADMIN}, {@code CAP_NET_ADMIN} and {@code CAP_SYSLOG}
     */
    record Command(List<String> words, Map<String, Path> files, boolean callsBpf) {}

    /** A command that was started. */
    interface Running extends AutoCloseable {
        /** Returns what it writes to standard output. */
        InputStream input();

        /** Returns what it reads from standard input. */
        OutputStream output();

        /** Makes reads and writes fail at once, from any thread. */
        void abort();

        /** Ends it, and waits for that. */
        @Override
        void close();
    }

    /** Returns its name in messages. */
    String name();

    /** Returns its processor as {@code uname -m} names it. */
    String architecture();

    /** Starts a command, and hands on what that writes to standard error. */
    Running start(Command command, Consumer<byte[]> errors);
}
