package dev.bpftwin.host;

import dev.bpftwin.kernel.BpfException;
import org.jspecify.annotations.Nullable;

/** This process may not do it: it lacks a capability, a policy forbids it, or the map is frozen. */
public final class NotPermittedException extends BpfException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with exactly this message. */
    public NotPermittedException(String message, int errno, @Nullable Throwable cause) {
        super(message, errno, cause);
    }
}
