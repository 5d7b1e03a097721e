package dev.bpftwin.matrix.internal.twin;

import java.util.Optional;

/**
 * How the model of a twin did against its kernel. But for the last, the counts are of programs that took no part in the fit.
 *
 * @param otherVerdicts those with another verdict or none, the wrongly accepted among them
 * @param otherLogs those with the same verdict, and another errno or log
 * @param unexplained the witnesses whose answer no choice of behaviours gives
 */
public record SelfCheck(int programs, int wronglyAccepted, int otherVerdicts, int otherLogs, int unexplained) {
    static SelfCheck read(Fields fields) {
        return new SelfCheck(
                fields.number("programs"),
                fields.number("wrongly accepted"),
                fields.number("other verdicts"),
                fields.number("other logs"),
                fields.number("unexplained witnesses"));
    }

    Fields fields() {
        return new Fields()
                .put("programs", programs)
                .put("wrongly accepted", wronglyAccepted)
                .put("other verdicts", otherVerdicts)
                .put("other logs", otherLogs)
                .put("unexplained witnesses", unexplained);
    }

    public Optional<String> shortfall() {
        return otherVerdicts + otherLogs + unexplained == 0
                ? Optional.empty()
                : Optional.of("this twin fell short of its kernel: of " + programs + " programs, " + otherVerdicts
                        + " got another verdict (" + wronglyAccepted + " wrongly accepted) and " + otherLogs
                        + " another log, and " + unexplained + " witnesses are unexplained");
    }
}
