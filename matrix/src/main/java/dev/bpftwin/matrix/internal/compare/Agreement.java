package dev.bpftwin.matrix.internal.compare;

import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.List;
import java.util.Optional;

/**
 * How far two targets agree on a program.
 *
 * @param logsCompared false if either target gave no verdict, or the logs were not asked for
 */
public record Agreement(Result a, Result b, boolean logsCompared, Optional<LogDifference> difference) {
    /** The lines of context around the first difference between two logs. */
    public static final int CONTEXT = 3;

    private static final List<Column> STATISTICS = List.of(Column.INSNS, Column.STATES, Column.PEAK_STATES);

    /** The gravest way in which the two differ. */
    public enum Level {
        NO_ANSWER,
        VERDICT,
        STATISTICS,
        LOG,
        EQUAL
    }

    /** Compares two answers, keeping of their logs only the first difference. */
    public static Agreement of(Checked a, Checked b, boolean compareLogs) {
        boolean compared = compareLogs
                && a.result().answer().isVerdict()
                && b.result().answer().isVerdict();
        Optional<LogDifference> difference =
                compared ? LogDifference.first(a.log().text(), b.log().text(), CONTEXT) : Optional.empty();
        return new Agreement(a.result(), b.result(), compared, difference);
    }

    public Level level() {
        if (!a.answer().isVerdict() || !b.answer().isVerdict()) {
            return Level.NO_ANSWER;
        }
        if (a.answer() != b.answer()) {
            return Level.VERDICT;
        }
        if (STATISTICS.stream().anyMatch(column -> a.number(column) != b.number(column))) {
            return Level.STATISTICS;
        }
        return difference.isPresent() || errnosDiffer() ? Level.LOG : Level.EQUAL;
    }

    boolean errnosDiffer() {
        return a.number(Column.ERRNO) != b.number(Column.ERRNO);
    }

    /** Tells whether both answered, and differently. */
    public boolean differs() {
        return level() != Level.EQUAL && level() != Level.NO_ANSWER;
    }
}
