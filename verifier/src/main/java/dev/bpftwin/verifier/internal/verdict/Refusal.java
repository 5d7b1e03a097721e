package dev.bpftwin.verifier.internal.verdict;

import dev.bpftwin.kernel.RejectionKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Thrown by the rule that a request breaks. It says what is wrong, and whoever catches it last has the log put that
 * into the kernel's words.
 */
public final class Refusal extends RuntimeException {
    public static final int NO_REGISTER = -1;

    private static final long serialVersionUID = 1L;

    private final RejectionKind kind;
    private final int errno;
    private final transient List<Statement> statements;
    private final int register;

    private Refusal(RejectionKind kind, int errno, List<Statement> statements, int register) {
        super(null, null, false, false);
        this.kind = kind;
        this.errno = errno;
        this.statements = statements;
        this.register = register;
    }

    static Refusal of(Fault fault, Object... facts) {
        return new Refusal(
                fault.report().kind(), fault.report().errno(), List.of(Statement.of(fault, facts)), NO_REGISTER);
    }

    /** A refusal of which no kernel logs anything. */
    public static Refusal silent(RejectionKind kind, int errno) {
        return new Refusal(kind, errno, List.of(), NO_REGISTER);
    }

    /** Names the register at fault, unless a rule closer to the fault already has. */
    public Refusal about(int faulty) {
        return register == NO_REGISTER ? new Refusal(kind, errno, statements, faulty) : this;
    }

    /** Adds what an enclosing check says after this one. */
    public Refusal then(Message message, Object... facts) {
        List<Statement> longer = new ArrayList<>(statements);
        longer.add(Statement.of(message, facts));
        return new Refusal(kind, errno, List.copyOf(longer), register);
    }

    public Refusal withErrno(int other) {
        return new Refusal(kind, other, statements, register);
    }

    /** For a fault whose kind hangs on its facts. */
    public Refusal withKind(RejectionKind other) {
        return new Refusal(other, errno, statements, register);
    }

    /** Tells whether this began as that fault, whatever was added since. */
    public boolean is(Fault fault) {
        return !statements.isEmpty() && statements.get(0).message().equals(fault);
    }

    public RejectionKind kind() {
        return kind;
    }

    public int errno() {
        return errno;
    }

    /** What the log is to say, in order. */
    public List<Statement> statements() {
        return statements;
    }

    public int register() {
        return register;
    }

    @Override
    public String getMessage() {
        return kind + " " + statements;
    }
}
