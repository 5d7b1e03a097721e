package dev.bpftwin.kernel;

import org.jspecify.annotations.Nullable;

/** Input that cannot be used: a malformed object, BTF, image or text. The message is fit to show to a user. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception that says what is wrong. */
    public BadInputException(String message) {
        super(message);
    }

    /** Creates an exception that says what is wrong, and keeps its cause. */
    public BadInputException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Returns the same complaint behind the name of the file or part that it is about. */
    public BadInputException in(Object where) {
        return new BadInputException(where + ": " + getMessage(), this);
    }
}
