package dev.bpftwin.cli;

import dev.bpftwin.matrix.Answer;
import java.util.List;

/** The exit statuses that all commands share. */
final class ExitStatus {
    static final int OK = 0;
    /** A rejection, or a disagreement. */
    static final int FAILED = 1;

    static final int BAD_INPUT = 2;
    /** Undecided, timed out, or the target is unavailable. */
    static final int NO_ANSWER = 3;

    private ExitStatus() {}

    /** Returns the status of a run that passes if every program is accepted. */
    static int of(boolean badInput, List<Answer> answers) {
        return of(badInput, answers.contains(Answer.FAILURE), !answers.stream().allMatch(Answer::isVerdict));
    }

    /** Returns the status of a run: bad input outweighs a failure, and a failure outweighs a missing answer. */
    static int of(boolean badInput, boolean failed, boolean unanswered) {
        if (badInput) {
            return BAD_INPUT;
        }
        if (failed) {
            return FAILED;
        }
        return unanswered ? NO_ANSWER : OK;
    }
}
