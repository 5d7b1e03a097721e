package dev.bpftwin.matrix.check;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** A column as {@code -e}, {@code -s} and {@code -f} name it, such as {@code insns} or {@code |insns_pct|^}. */
record Stat(Column column, Variant variant, boolean absolute, boolean ascending) {
    private static final String DESCENDING_MARKS = "v.!_";

    /** Which value of a comparison is meant. */
    enum Variant {
        A,
        B,
        DIFF,
        PCT
    }

    /** Reads a list with commas. */
    static List<Stat> parseAll(String list) {
        return Arrays.stream(list.split(",", -1))
                .filter(word -> !word.isBlank())
                .map(Stat::parse)
                .toList();
    }

    static Stat parse(String word) {
        String name = word.strip().toLowerCase(Locale.ROOT);
        char last = name.isEmpty() ? ' ' : name.charAt(name.length() - 1);
        boolean hasOrder = last == '^' || DESCENDING_MARKS.indexOf(last) >= 0;
        name = hasOrder ? name.substring(0, name.length() - 1) : name;
        boolean absolute = name.length() > 2 && name.startsWith("|") && name.endsWith("|");
        name = absolute ? name.substring(1, name.length() - 1) : name;
        Variant variant = Variant.B;
        for (Variant candidate : Variant.values()) {
            String suffix = "_" + candidate.name().toLowerCase(Locale.ROOT);
            if (name.endsWith(suffix)) {
                name = name.substring(0, name.length() - suffix.length());
                variant = candidate;
                break;
            }
        }
        Column column = Column.named(name)
                .filter(known -> known != Column.LOG)
                .orElseThrow(() -> new BadInputException("'" + word.strip() + "' is not a column; there are "
                        + Column.upTo(Column.APPROXIMATE).stream()
                                .map(Column::key)
                                .collect(Collectors.joining(", "))));
        return new Stat(column, variant, absolute, hasOrder ? last == '^' : column.isLeftAligned());
    }

    /** Tells whether the column sorts and filters as a number, as the verdict and the two types also do. */
    boolean isNumeric() {
        return !column.isLeftAligned() || column == Column.VERDICT;
    }

    /** Returns the value in a row; the lowest there is if the row lacks the side that it needs. */
    double value(Pair row) {
        Optional<Double> a = row.a().map(result -> (double) result.number(column));
        Optional<Double> b = row.b().map(result -> (double) result.number(column));
        Optional<Double> value = switch (variant) {
            case A -> a;
            case B -> b;
            case DIFF -> a.flatMap(from -> b.map(to -> difference(from, to)));
            case PCT -> a.flatMap(from -> b.map(to -> percent(from, to)));
        };
        return value.orElse(-Double.MAX_VALUE);
    }

    private double difference(double from, double to) {
        if (column == Column.VERDICT) {
            return from == to ? 1 : 0;
        }
        return to - from;
    }

    /** Returns a change in percent; any change from 0 counts as 100. */
    static double percent(double from, double to) {
        return from == 0 ? 100 * Math.signum(to) : (to - from) * 100 / from;
    }

    Comparator<Pair> order() {
        Comparator<Pair> order = isNumeric()
                ? Comparator.comparingDouble(row -> (absolute ? Math.abs(value(row)) : value(row)) + 0.0)
                : Comparator.comparing(row -> text(row));
        return ascending ? order : order.reversed();
    }

    private String text(Pair row) {
        Result side = variant == Variant.A ? row.a().orElse(row.either()) : row.either();
        return side.text(column);
    }
}
