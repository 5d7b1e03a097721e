package dev.bpftwin.matrix.reduce;

import dev.bpftwin.log.VerifierLog;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.compare.Agreement;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What must stay true of a program while it shrinks.
 *
 * @param answers each target's verdict, with the errno and the reason of a rejection
 * @param disagreement how two targets differ; {@code EQUAL} if there is one target
 */
record Symptom(List<String> answers, Agreement.Level disagreement) {
    /** The parts of a reason that say where the fault is, which shrinking must be free to change. */
    private static final Pattern PLACES = Pattern.compile(
            "(?i)(insn[ =#_a-z]{0,6}|\\bid[= ]|_id=|func ?#|subprog ?#?|\\bfrom |\\bto |Processed |^)\\d+|(map=)[^,)]*");

    static Symptom of(List<Checked> checked, boolean withLogs) {
        List<String> answers = checked.stream().map(Symptom::answer).toList();
        Agreement.Level level =
                checked.size() == 2 ? compare(checked.get(0), checked.get(1), withLogs) : Agreement.Level.EQUAL;
        return new Symptom(answers, level);
    }

    private static Agreement.Level compare(Checked a, Checked b, boolean withLogs) {
        return new Agreement(a.result(), b.result(), withLogs, withLogs ? a.logDifference(b) : Optional.empty())
                .level();
    }

    private static String answer(Checked checked) {
        Result result = checked.result();
        if (result.answer() != Answer.FAILURE) {
            return result.answer().word();
        }
        return result.text(Column.STAGE) + " " + result.text(Column.ERRNO) + " "
                + PLACES.matcher(complaint(checked)).replaceAll("$1$2N");
    }

    /** Returns the kernel's own last words, as the loader's may be about an object that assembly no longer is. */
    private static String complaint(Checked checked) {
        return VerifierLog.parse(checked.log().text())
                .error()
                .lines()
                .filter(line -> !line.matches("(cur|old) state:.*"))
                .reduce((earlier, later) -> later)
                .orElse(checked.result().reason());
    }
}
