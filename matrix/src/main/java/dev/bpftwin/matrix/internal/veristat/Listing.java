package dev.bpftwin.matrix.internal.veristat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.result.ResultCsv;
import dev.bpftwin.matrix.internal.result.ResultJson;
import dev.bpftwin.text.internal.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Chooses, orders and prints rows as veristat does.
 *
 * @param emitted the columns; empty for the format's usual ones
 * @param top how many rows to show; 0 for all
 */
public record Listing(Format format, List<Stat> emitted, List<Stat> sorting, Filters filters, int top) {
    private static final String ABSENT = "N/A";
    private static final List<Column> TABLE_COLUMNS = List.of(
            Column.FILE,
            Column.PROGRAM,
            Column.VERDICT,
            Column.DURATION,
            Column.INSNS,
            Column.STATES,
            Column.SIZE,
            Column.JITED_SIZE);

    /** The forms of output. */
    public enum Format {
        TABLE,
        CSV,
        JSON
    }

    /** Tells whether the reader will see why a program got no verdict. */
    public boolean showsReasons() {
        return columns().contains(Column.REASON);
    }

    /**
     * Prints one run's results.
     *
     * @param mark whether to mark approximate results even though the columns were chosen
     */
    public String of(List<Result> results, boolean mark) {
        List<Result> rows = select(results.stream().map(Pair::alone).toList()).stream()
                .map(Pair::either)
                .toList();
        List<Column> columns = columns(results, mark);
        return switch (format) {
            case CSV -> ResultCsv.write(columns, rows);
            case JSON -> {
                ObjectNode document = ResultJson.document("check");
                ArrayNode array = document.putArray("results");
                rows.forEach(row -> ResultJson.add(array, row, columns));
                yield ResultJson.pretty(document);
            }
            case TABLE -> {
                Table table = new Table();
                for (Column column : columns) {
                    boolean left = column.isLeftAligned();
                    table.column(left ? column.heading() : "", left ? "" : column.heading(), !column.isNumber());
                }
                rows.forEach(row -> table.row(columns.stream().map(row::text).toList()));
                yield table.render() + caveats(results);
            }
        };
    }

    /** Prints two runs side by side, with the differences. */
    public String comparing(List<Result> baseline, List<Result> comparison) {
        List<Pair> rows = select(Pair.join(baseline, comparison));
        List<Result> all = Stream.concat(baseline.stream(), comparison.stream()).toList();
        List<Column> columns = columns(all, false);
        return switch (format) {
            case CSV -> comparisonCsv(columns, rows);
            case JSON -> comparisonJson(columns, rows);
            case TABLE -> comparisonTable(columns, rows) + caveats(all);
        };
    }

    private List<Column> columns() {
        if (!emitted.isEmpty()) {
            return emitted.stream().map(Stat::column).toList();
        }
        return switch (format) {
            case TABLE -> TABLE_COLUMNS;
            case CSV -> Column.upTo(Column.MEMORY_PEAK);
            case JSON -> Column.upTo(Column.RELEASE);
        };
    }

    private List<Column> columns(List<Result> results, boolean mark) {
        List<Column> columns = new ArrayList<>(columns());
        boolean marks = format != Format.TABLE && (mark || emitted.isEmpty());
        if (marks && !columns.contains(Column.APPROXIMATE) && results.stream().anyMatch(Result::isApproximate)) {
            columns.add(Column.APPROXIMATE);
        }
        return columns;
    }

    private static String caveats(List<Result> results) {
        return results.stream()
                .filter(Result::isApproximate)
                .map(result -> "Approximate: " + result.text(Column.APPROXIMATE) + "\n")
                .distinct()
                .collect(Collectors.joining());
    }

    private List<Pair> select(List<Pair> rows) {
        Comparator<Pair> order = Comparator.comparing(row -> row.either().name());
        for (int i = sorting.size() - 1; i >= 0; i--) {
            order = sorting.get(i).order().thenComparing(order);
        }
        return rows.stream()
                .filter(row -> filters.wants(
                        row.either().name().file(), row.either().name().program()))
                .filter(filters::shows)
                .sorted(order)
                .limit(top > 0 ? top : Long.MAX_VALUE)
                .toList();
    }

    private static String comparisonTable(List<Column> columns, List<Pair> rows) {
        Table table = new Table();
        for (Column column : columns) {
            for (String suffix : column.isName() ? List.of("") : List.of(" (A)", " (B)", " (DIFF)")) {
                table.column(column.heading(), suffix, !column.isNumber());
            }
        }
        rows.forEach(row -> table.row(cells(columns, row, Result::text)));
        return table.render();
    }

    private static String comparisonCsv(List<Column> columns, List<Pair> rows) {
        StringBuilder out = new StringBuilder(columns.stream()
                .map(c -> c.isName() ? c.key() : c.key() + "_base," + c.key() + "_comp," + c.key() + "_diff")
                .collect(Collectors.joining(",", "", "\n")));
        rows.forEach(row -> out.append(String.join(",", cells(columns, row, ResultCsv::field)))
                .append('\n'));
        return out.toString();
    }

    private static String comparisonJson(List<Column> columns, List<Pair> rows) {
        ObjectNode document = ResultJson.document("check-comparison");
        ArrayNode programs = document.putArray("programs");
        for (Pair row : rows) {
            ObjectNode program = ResultJson.add(programs, row.either(), List.of(Column.FILE, Column.PROGRAM));
            row.a().ifPresent(a -> program.set("base", ResultJson.add(programs.arrayNode(), a, columns)));
            row.b().ifPresent(b -> program.set("comp", ResultJson.add(programs.arrayNode(), b, columns)));
        }
        return ResultJson.pretty(document);
    }

    private static List<String> cells(List<Column> columns, Pair row, BiFunction<Result, Column, String> text) {
        List<String> cells = new ArrayList<>();
        for (Column column : columns) {
            if (column.isName()) {
                cells.add(text.apply(row.either(), column));
                continue;
            }
            cells.add(row.a().map(a -> text.apply(a, column)).orElse(ABSENT));
            cells.add(row.b().map(b -> text.apply(b, column)).orElse(ABSENT));
            Optional<String> difference = row.a().flatMap(a -> row.b().map(b -> difference(a, b, column)));
            cells.add(difference.orElse(ABSENT));
        }
        return cells;
    }

    private static String difference(Result a, Result b, Column column) {
        if (!column.isNumber()) {
            return a.text(column).equals(b.text(column)) ? "MATCH" : "MISMATCH";
        }
        long change = b.number(column) - a.number(column);
        double percent = Stat.percent((double) a.number(column), (double) b.number(column));
        // C's printf rounds the exact binary value, half to even; Java's formatter rounds its shortest decimal.
        String digits = new BigDecimal(Math.abs(percent))
                .setScale(2, RoundingMode.HALF_EVEN)
                .toPlainString();
        return (change < 0 ? "" : "+") + change + " (" + (Math.copySign(1, percent) < 0 ? "-" : "+") + digits + "%)";
    }
}
