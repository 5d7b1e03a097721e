package dev.bpftwin.host.internal;

import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import java.util.function.Supplier;

/** Gives an errno the type of exception that it calls for. */
public final class Errors {
    private Errors() {}

    public static BpfException of(String action, int errno) {
        return typed(new BpfException(action, errno));
    }

    /** Returns a result that is not a negative errno. */
    public static int require(long result, String action) {
        if (result < 0) {
            throw of(action, (int) -result);
        }
        return (int) result;
    }

    /** Runs something that throws plain {@link BpfException}s. */
    public static <T> T typing(Supplier<T> action) {
        try {
            return action.get();
        } catch (BpfException e) {
            throw typed(e);
        }
    }

    private static BpfException typed(BpfException plain) {
        String message = String.valueOf(plain.getMessage());
        return switch (plain.errno()) {
            case Errno.EPERM, Errno.EACCES -> new NotPermittedException(message, plain.errno(), null);
            case Errno.ENOSYS, Errno.EOPNOTSUPP, Errno.ENOTSUPP ->
                new UnsupportedException(message, plain.errno(), null);
            default -> plain;
        };
    }
}
