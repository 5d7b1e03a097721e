package dev.bpftwin.host;

import dev.bpftwin.kernel.BpfException;
import org.jspecify.annotations.Nullable;

/** This kernel or this JVM lacks something: a program type, a helper, a function to attach to, a back end. */
public final class UnsupportedException extends BpfException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with exactly this message. */
    public UnsupportedException(String message, int errno, @Nullable Throwable cause) {
        super(message, errno, cause);
    }
}
