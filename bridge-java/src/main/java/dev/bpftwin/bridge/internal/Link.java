package dev.bpftwin.bridge.internal;

import java.io.InputStream;
import java.io.OutputStream;

/** The streams of a stub that runs somewhere. */
public interface Link extends AutoCloseable {
    /** Returns the stub's output. */
    InputStream input();

    /** Returns the stub's input. */
    OutputStream output();

    /** Ends the other side at once, from any thread, so that reads and writes fail. */
    void abort();

    /** Returns the last lines of the console or of standard error, once the other side has ended. */
    String lastWords();

    /** Ends the other side, and waits for that. */
    @Override
    void close();
}
