package dev.bpftwin.matrix.internal.grid;

import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import java.util.Locale;

/**
 * A result, judged.
 *
 * @param remark why it has that status; empty for a plain success
 */
public record Cell(Result result, Status status, String remark) {
    /** The most instructions that a verifier processes for one program. */
    public static final int LIMIT = 1_000_000;

    /** What a result means for the run. */
    public enum Status {
        PASSED,
        /** Not accepted, as the matrix file or the baseline has it. */
        EXPECTED,
        FAILED,
        NO_ANSWER;

        /** Returns the word in files. */
        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Tells whether this keeps the run from passing. */
    public boolean isProblem() {
        return status == Status.FAILED || status == Status.NO_ANSWER;
    }

    /** Returns a few words for a grid; capitals mark a problem. */
    public String label() {
        String word = switch (result.answer()) {
            case SUCCESS -> (isProblem() ? "changed " : "ok ") + result.instructions();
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
    public static String ofLimit(long instructions) {
        double percent = 100.0 * instructions / LIMIT;
        return percent > 0 && percent < 0.1 ? "<0.1%" : String.format(Locale.ROOT, "%.1f%%", percent);
    }
}
