package dev.bpftwin.loader;

import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.load.Attempt;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What became of one program. Closing it unloads the program, if it was accepted and no array awaits it. */
public final class ProgramResult implements AutoCloseable {
    private final Attempt attempt;
    private final boolean ownsProgram;

    ProgramResult(Attempt attempt, boolean ownsProgram) {
        this.attempt = attempt;
        this.ownsProgram = ownsProgram;
    }

    /** Returns the program, with the type and attach type that it was loaded as. */
    public ProgramSpec program() {
        return attempt.program();
    }

    /** Returns the answer. A program that was stopped before the verifier is rejected or undecided. */
    public Verdict verdict() {
        return attempt.verdict();
    }

    /** Returns how far the program got. */
    public Stage stage() {
        return attempt.stage();
    }

    /** Returns the positive error number of a rejection, and otherwise 0. */
    public int errno() {
        return attempt.errno();
    }

    /** Returns, in one line, why the program was not accepted; it is empty if it was. */
    public String reason() {
        return attempt.reason();
    }

    /** Returns the kernel's own answer with its untouched log, if the program got as far as the verifier. */
    public Optional<Outcome> outcome() {
        return Optional.ofNullable(attempt.outcome());
    }

    /** Returns the number of instruction slots, with the subprograms' if the program could be linked. */
    public int size() {
        return attempt.size();
    }

    /** Returns what the loader had to do without for this program, such as types that the kernel refused. */
    public List<String> warnings() {
        return attempt.warnings();
    }

    /**
     * Records that an accepted program went no further than {@link Stage#ATTACH}.
     *
     * @param errno the kernel's refusal, or 0 if there is no answer
     */
    public void stopAtAttach(int errno, String reason) {
        attempt.stopped(new Failure(Stage.ATTACH, errno, reason));
    }

    @Override
    public void close() {
        if (ownsProgram) {
            outcome().ifPresent(Outcome::close);
        }
    }

    @Override
    public String toString() {
        String verdict = verdict().name().toLowerCase(Locale.ROOT);
        return program().name() + ": " + (verdict() == Verdict.ACCEPTED ? verdict : verdict + ": " + reason());
    }
}
