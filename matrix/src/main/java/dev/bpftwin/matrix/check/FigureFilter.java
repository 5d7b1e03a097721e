package dev.bpftwin.matrix.check;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Those of veristat's filters that compare figures, such as {@code insns>1000}. A row is shown if no filter with
 * {@code !} before it matches, and either there is no other filter or one of those matches.
 */
final class FigureFilter {
    private static final Pattern FORM = Pattern.compile("(?s)(!?)(.*?)(==|!=|<>|<=|>=|<|>|=)(.*)");
    private static final double EPSILON = 1e-9;

    private final List<Predicate<Pair>> allowed = new ArrayList<>();
    private final List<Predicate<Pair>> denied = new ArrayList<>();

    /** Takes the filters that compare figures, and passes over the others. */
    FigureFilter(List<String> filters) {
        for (String filter : filters) {
            Matcher parts = FORM.matcher(filter.strip());
            try {
                if (parts.matches()) {
                    (parts.group(1).isEmpty() ? allowed : denied)
                            .add(statFilter(Stat.parse(parts.group(2)), parts.group(3), value(parts.group(4))));
                }
            } catch (BadInputException e) {
                throw e.in("filter '" + filter + "'");
            }
        }
    }

    private static Predicate<Pair> statFilter(Stat stat, String operator, long limit) {
        if (!stat.isNumeric()) {
            throw new BadInputException(stat.column().key() + " is not a number");
        }
        return row -> {
            // veristat filters on the magnitude, with or without the bars.
            double excess = Math.abs(stat.value(row)) - limit;
            return switch (operator) {
                case "<" -> excess < -EPSILON;
                case "<=" -> excess <= EPSILON;
                case ">" -> excess > EPSILON;
                case ">=" -> excess >= -EPSILON;
                case "!=", "<>" -> Math.abs(excess) > EPSILON;
                default -> Math.abs(excess) < EPSILON;
            };
        };
    }

    private static long value(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        try {
            return switch (word) {
                case "true", "t", "success", "succ", "s", "match", "m" -> 1;
                case "false", "f", "failure", "fail", "mismatch", "mis" -> 0;
                case "undecided", "timeout", "unavailable" -> Answer.parse(word).number();
                default -> Long.parseLong(word);
            };
        } catch (NumberFormatException e) {
            throw new BadInputException("'" + text.strip() + "' is neither a whole number nor a verdict", e);
        }
    }

    boolean shows(Pair row) {
        return denied.stream().noneMatch(filter -> filter.test(row))
                && (allowed.isEmpty() || allowed.stream().anyMatch(filter -> filter.test(row)));
    }
}
