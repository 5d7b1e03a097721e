package dev.bpftwin.loader.internal.model;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.Stage;
import java.util.function.Supplier;

/** Stops the load of whatever depends on the part that failed. It has no stack trace, as it is kept and rethrown. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Stage stage;
    private final int errno;
    private final boolean lacksTarget;

    public Failure(Stage stage, int errno, String reason) {
        this(stage, errno, reason, false);
    }

    private Failure(Stage stage, int errno, String reason, boolean lacksTarget) {
        super(reason, null, false, false);
        this.lacksTarget = lacksTarget;
        this.stage = stage;
        this.errno = errno;
    }

    /** Says that there is no answer. */
    public static Failure undecided(Stage stage, String reason) {
        return new Failure(stage, 0, reason);
    }

    /** Says that the object is wrong, whatever the kernel. */
    public static Failure malformed(String reason) {
        return new Failure(Stage.OBJECT, Errno.EINVAL, reason);
    }

    /** Says that the caller gave no program with the function that this one replaces or traces. */
    public static Failure noTarget(int errno, String reason) {
        return new Failure(Stage.RELOCATION, errno, reason, true);
    }

    /** Passes on a kernel's refusal to do something, or its lack of an answer. */
    public static Failure of(Stage stage, String action, Outcome outcome) {
        return outcome.verdict() == Verdict.UNDECIDED
                ? undecided(stage, action + ": " + outcome.undecidedReason().orElse(""))
                : new Failure(stage, outcome.errno(), action + ": " + Errno.describe(outcome.errno()));
    }

    public static Failure of(Stage stage, String action, BpfException refusal) {
        int errno = refusal.errno();
        return new Failure(stage, errno, action + ": " + (errno == 0 ? refusal.getMessage() : Errno.describe(errno)));
    }

    /** Runs an action that decodes types, and so may be the first to find that they are corrupt. */
    public static <T> T catchingBadInput(Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInputException e) {
            throw malformed(String.valueOf(e.getMessage()));
        }
    }

    /** Returns this failure with its cause spelled out. */
    public Failure because(String cause) {
        return new Failure(stage, errno, reason() + ": " + cause, lacksTarget);
    }

    public Verdict verdict() {
        return errno == 0 ? Verdict.UNDECIDED : Verdict.REJECTED;
    }

    public Stage stage() {
        return stage;
    }

    public int errno() {
        return errno;
    }

    public boolean lacksTarget() {
        return lacksTarget;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
