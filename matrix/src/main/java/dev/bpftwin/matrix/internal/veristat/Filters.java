package dev.bpftwin.matrix.internal.veristat;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.internal.result.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * veristat's {@code -f}. Name filters choose what is loaded, and stat filters what is shown. In each group a row passes
 * if no {@code !} filter matches it, and either there is no other filter or one of those matches.
 */
public final class Filters {
    /** Wants everything. */
    public static final Filters NONE = parse(List.of());

    private static final Pattern OPERATOR = Pattern.compile("==|!=|<>|<=|>=|<|>|=");
    private static final double EPSILON = 1e-9;

    private final List<String> expressions;
    private final NameFilters allowedNames = new NameFilters();
    private final NameFilters deniedNames = new NameFilters();
    private final List<Predicate<Pair>> allowedStats = new ArrayList<>();
    private final List<Predicate<Pair>> deniedStats = new ArrayList<>();

    private Filters(List<String> expressions) {
        this.expressions = List.copyOf(expressions);
    }

    /** Reads filters such as {@code !*_test}, {@code file.o/prog} and {@code insns>1000}. */
    public static Filters parse(List<String> expressions) {
        Filters filters = new Filters(expressions);
        expressions.forEach(filters::add);
        return filters;
    }

    private void add(String expression) {
        boolean deny = expression.strip().startsWith("!");
        String text = expression.strip().substring(deny ? 1 : 0).strip();
        Matcher operator = OPERATOR.matcher(text);
        int slash = text.lastIndexOf('/');
        NameFilters names = deny ? deniedNames : allowedNames;
        try {
            if (operator.find()) {
                Stat stat = Stat.parse(text.substring(0, operator.start()));
                (deny ? deniedStats : allowedStats)
                        .add(statFilter(stat, operator.group(), value(text.substring(operator.end()))));
            } else if (text.isEmpty() || text.equals("/")) {
                throw new BadInputException("it names nothing");
            } else if (slash < 0) {
                names.add(text, "");
                names.add("", text);
            } else {
                names.add(
                        text.substring(0, slash).strip(),
                        text.substring(slash + 1).strip());
            }
        } catch (BadInputException e) {
            throw e.in("filter '" + expression + "'");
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

    /** Tells whether a file is worth opening. */
    public boolean mayWant(String file) {
        return !deniedNames.matchAllOf(file) && (allowedNames.isEmpty() || allowedNames.mayMatchSomeOf(file));
    }

    /** Tells whether a program is to be loaded. */
    public boolean wants(String file, String program) {
        return !deniedNames.match(file, program) && (allowedNames.isEmpty() || allowedNames.match(file, program));
    }

    /**
     * Returns these filters, for a command that has no rows to filter by their figures.
     *
     * @throws BadInputException if there is a stat filter
     */
    public Filters namesOnly() {
        if (!allowedStats.isEmpty() || !deniedStats.isEmpty()) {
            throw new BadInputException("only check filters by a figure; here a filter is a pattern of names");
        }
        return this;
    }

    boolean shows(Pair row) {
        return deniedStats.stream().noneMatch(filter -> filter.test(row))
                && (allowedStats.isEmpty() || allowedStats.stream().anyMatch(filter -> filter.test(row)));
    }

    @Override
    public String toString() {
        return expressions.toString();
    }
}
