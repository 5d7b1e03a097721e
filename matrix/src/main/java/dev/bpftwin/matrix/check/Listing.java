package dev.bpftwin.matrix.check;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Format;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.internal.format.ResultCsv;
import dev.bpftwin.matrix.internal.format.ResultFiles;
import dev.bpftwin.matrix.internal.format.ResultJson;
import dev.bpftwin.text.internal.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses, orders and prints results as veristat does. Immutable. */
public final class Listing {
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

    private final Format format;
    private final List<Stat> emitted;
    private final List<Stat> sorting;
    private final ProgramFilter programs;
    private final FigureFilter figures;
    private final int top;

    private Listing(Builder builder) {
        format = builder.format;
        emitted = builder.emitted;
        sorting = builder.sorting;
        programs = builder.programs;
        figures = builder.figures;
        top = builder.top;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Reads results back: the CSV of veristat or of bpftwin, the JSON of a listing or a matrix, or a results file.
     *
     * @throws BadInputException if the file is none of those
     */
    public static List<Result> read(Path file) {
        return ResultFiles.read(file);
    }

    /** Returns the filters that go by name, for a workload that is to load no more than is shown. */
    public ProgramFilter programs() {
        return programs;
    }

    /** Tells whether the reader will see why a program was not accepted. */
    public boolean showsReasons() {
        return columns().contains(Column.REASON);
    }

    /** Prints a check. A table ends with the totals, and the other forms always mark approximate results. */
    public String render(CheckReport report) {
        String rows = render(report.results(), report.objectResults(), true);
        return format != Format.TABLE
                ? rows
                : rows + "Done. Processed " + report.processedFiles() + " files, "
                        + report.results().size() + " programs. Skipped " + report.skippedFiles() + " files, "
                        + report.skippedPrograms() + " programs.\n";
    }

    /** Prints results, such as stored ones, with no more than the chosen columns. */
    public String render(List<Result> results) {
        return render(results, List.of(), false);
    }

    private String render(List<Result> results, List<Result> ofObjects, boolean mark) {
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
                if (!ofObjects.isEmpty()) {
                    ArrayNode objects = document.putArray("objects");
                    List<Column> told = List.of(Column.FILE, Column.PROGRAM, Column.VERDICT, Column.REASON);
                    ofObjects.forEach(result -> ResultJson.add(objects, result, told));
                }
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
    public String renderComparison(List<Result> baseline, List<Result> comparison) {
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
                .filter(row -> programs.wants(row.either().name()))
                .filter(figures::shows)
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

    /** Collects the options. */
    public static final class Builder {
        private Format format = Format.TABLE;
        private List<Stat> emitted = List.of();
        private List<Stat> sorting = List.of();
        private ProgramFilter programs = ProgramFilter.ALL;
        private FigureFilter figures = new FigureFilter(List.of());
        private int top;

        private Builder() {}

        /** Sets the form; by default, a table. */
        public Builder format(Format format) {
            this.format = format;
            return this;
        }

        /** Sets the columns by their names, as in {@code file,prog,verdict}. With none, they are the form's usual ones. */
        public Builder columns(String names) {
            emitted = Stat.parseAll(names);
            return this;
        }

        /** Sets the order, as in {@code insns,prog^}. A last {@code ^} ascends and a last {@code v} descends. */
        public Builder sortBy(String names) {
            sorting = Stat.parseAll(names);
            return this;
        }

        /** Sets the rows to show, by patterns of names and by figures, such as {@code insns>1000}. */
        public Builder filters(List<String> filters) {
            figures = new FigureFilter(filters);
            programs = ProgramFilter.parse(filters.stream()
                    .filter(filter -> !ProgramFilter.comparesFigures(filter))
                    .toList());
            return this;
        }

        /** Shows only the first rows; by default, or with 0, all. */
        public Builder top(int rows) {
            top = rows;
            return this;
        }

        /** Returns the options as they are now. */
        public Listing build() {
            return new Listing(this);
        }
    }
}
