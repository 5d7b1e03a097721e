package dev.bpftwin.matrix.bisect;

import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** What is asked of each program: its verdict, unless there is a log pattern or an instruction threshold. */
record Question(Optional<Pattern> pattern, OptionalLong threshold) {
    /** Tells whether the answer is the unwelcome one: rejected, matching, or over the threshold. */
    boolean isBad(Checked checked) {
        if (pattern.isPresent()) {
            return pattern.get().matcher(checked.log().text()).find();
        }
        if (threshold.isPresent()) {
            return checked.result().instructions() > threshold.getAsLong();
        }
        return checked.result().answer() == Answer.FAILURE;
    }

    String describe(Checked checked) {
        if (pattern.isPresent()) {
            return isBad(checked) ? "the log matches" : "the log does not match";
        }
        if (threshold.isPresent()) {
            return checked.result().instructions() + " instructions, " + (isBad(checked) ? "over " : "within ")
                    + threshold.getAsLong();
        }
        return isBad(checked) ? "rejected: " + checked.result().reason() : "accepted";
    }
}
