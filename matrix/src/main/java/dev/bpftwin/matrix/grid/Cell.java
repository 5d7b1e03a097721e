package dev.bpftwin.matrix.grid;

import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import java.util.Locale;

/**
 * A result, judged.
 *
 * @param remark why it has that status; empty for a plain success
 */
public record Cell(Result result, Status status, String remark) {
    /** The most instructions that a verifier processes for one program. */
    static final int LIMIT = 1_000_000;

    /** What a result means for the run. */
    public enum Status {
        /** Accepted. */
        PASSED,
        /** Not accepted, as the matrix file or the baseline has it. */
        EXPECTED,
        /** Rejected, grown past the threshold, or accepted though a rejection is expected. */
        FAILED,
        /** Undecided, out of time, or the target was unavailable. */
        NO_ANSWER;

        /** Returns the word in files. */
        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Tells whether this keeps the run from passing. */
    public boolean isProblem() {
        return status == Status.FAILED || status == Status.NO_ANSWER;
    }

    /** Returns a few words for a grid; capitals mark a problem. */
    String label() {
        String word = switch (result.answer()) {
            case SUCCESS ->
                (isProblem() ? "changed " : "ok ")
                        + result.instructions()
                        + (result.reason().isEmpty() ? "" : ", not attached");
            case FAILURE -> "rejected";
            default -> result.answer().word();
        };
        if (isProblem()) {
            return word.toUpperCase(Locale.ROOT);
        }
        return result.answer() == Answer.SUCCESS ? word : word + " (expected)";
    }

    /** Returns the end of the log, if it was kept. */
    public String log() {
        return result.text(Column.LOG);
    }

    /** Returns a count of processed instructions as a percentage of the limit. */
    static String ofLimit(long instructions) {
        double percent = 100.0 * instructions / LIMIT;
        return percent > 0 && percent < 0.1 ? "<0.1%" : String.format(Locale.ROOT, "%.1f%%", percent);
    }
}
