package dev.bpftwin.matrix.compare;

import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import java.util.List;
import java.util.Optional;

/**
 * How far two targets agree on a program.
 *
 * @param logsCompared false if either target gave no verdict, or the logs were not asked for
 * @param difference the first place where the logs differ
 */
public record Agreement(Result a, Result b, boolean logsCompared, Optional<LogDifference> difference) {
    private static final List<Column> STATISTICS = List.of(Column.INSNS, Column.STATES, Column.PEAK_STATES);

    /** The gravest way in which the two differ. */
    public enum Level {
        /** One of them gave no verdict. */
        NO_ANSWER,
        /** One accepts, and the other rejects. */
        VERDICT,
        /** The processed instructions, states or peak states differ. */
        STATISTICS,
        /** The logs or the error numbers differ. */
        LOG,
        EQUAL
    }

    /** Returns the gravest way in which the two differ. */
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
        return difference.isPresent() || a.errno() != b.errno() ? Level.LOG : Level.EQUAL;
    }

    /** Tells whether both answered, and differently. */
    public boolean differs() {
        return level() != Level.EQUAL && level() != Level.NO_ANSWER;
    }
}
