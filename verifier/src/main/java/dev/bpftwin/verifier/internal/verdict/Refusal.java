package dev.bpftwin.verifier.internal.verdict;

import com.google.errorprone.annotations.FormatMethod;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import java.util.Locale;

/**
 * Thrown by the rule that a request breaks. It carries the kernel's words exactly, line breaks included, and whoever
 * catches it last writes them to the log.
 */
public final class Refusal extends RuntimeException {
    public static final int NO_REGISTER = -1;

    private static final long serialVersionUID = 1L;

    private final RejectionKind kind;
    private final int errno;
    private final String text;
    private final int register;

    private Refusal(RejectionKind kind, int errno, String text, int register) {
        super(text, null, false, false);
        this.kind = kind;
        this.errno = errno;
        this.text = text;
        this.register = register;
    }

    @FormatMethod
    public static Refusal of(RejectionKind kind, int errno, String format, Object... arguments) {
        return new Refusal(kind, errno, String.format(Locale.ROOT, format, arguments), NO_REGISTER);
    }

    /** A refusal with {@code EINVAL}. */
    @FormatMethod
    public static Refusal invalid(RejectionKind kind, String format, Object... arguments) {
        return of(kind, Errno.EINVAL, format, arguments);
    }

    /** A refusal with {@code EACCES}. */
    @FormatMethod
    public static Refusal denied(RejectionKind kind, String format, Object... arguments) {
        return of(kind, Errno.EACCES, format, arguments);
    }

    /** A refusal of which the kernel logs nothing. */
    public static Refusal silent(RejectionKind kind, int errno) {
        return new Refusal(kind, errno, "", NO_REGISTER);
    }

    /** Names the register at fault, unless a rule closer to the fault already has. */
    public Refusal about(int faulty) {
        return register == NO_REGISTER ? new Refusal(kind, errno, text, faulty) : this;
    }

    /** Adds what an enclosing check says after this one. */
    @FormatMethod
    public Refusal then(String format, Object... arguments) {
        return new Refusal(kind, errno, text + String.format(Locale.ROOT, format, arguments), register);
    }

    public Refusal withErrno(int other) {
        return new Refusal(kind, other, text, register);
    }

    public RejectionKind kind() {
        return kind;
    }

    public int errno() {
        return errno;
    }

    public String text() {
        return text;
    }

    public int register() {
        return register;
    }
}
