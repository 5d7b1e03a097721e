package dev.bpftwin.matrix.compare;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Format;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.compare.Agreement.Level;
import dev.bpftwin.matrix.internal.format.ResultCsv;
import dev.bpftwin.matrix.internal.format.ResultJson;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Prints some rows of a comparison, with the totals of all. */
record ComparisonText(Comparison comparison, List<Agreement> shown) {
    private static final List<Column> PAIRED = List.of(Column.VERDICT, Column.INSNS, Column.STATES);

    String render(Format format) {
        return switch (format) {
            case TABLE -> table();
            case CSV -> csv();
            case JSON -> json();
        };
    }

    /** Returns the table, then each difference, then the totals. */
    private String table() {
        Table table = new Table().column("File", true).column("Program", true);
        for (Column column : PAIRED) {
            table.column(column.heading() + " A", column.isLeftAligned());
            table.column(column.heading() + " B", column.isLeftAligned());
        }
        table.column("Logs", true);
        StringBuilder details = new StringBuilder();
        for (Agreement row : shown) {
            List<String> cells = new ArrayList<>(
                    List.of(row.a().name().file(), row.a().name().program()));
            PAIRED.forEach(column -> cells.addAll(List.of(cell(row.a(), column), cell(row.b(), column))));
            cells.add(logs(row));
            table.row(cells);
            details.append(details(row));
        }
        return "A: " + comparison.a().description() + "\nB: " + comparison.b().description() + "\n\n" + table.render()
                + details + "\n" + totals();
    }

    private static String cell(Result result, Column column) {
        return column.isNumber() && !result.answer().isVerdict() ? "-" : result.text(column);
    }

    private static String logs(Agreement row) {
        if (!row.logsCompared()) {
            return "not compared";
        }
        return row.difference().isPresent() ? "differ" : "equal";
    }

    private String details(Agreement row) {
        StringBuilder out = new StringBuilder();
        if (row.level() == Level.EQUAL && row.a().answer() == Answer.FAILURE) {
            out.append("  both reject it: ").append(row.a().reason()).append('\n');
        } else {
            out.append(reason("A", row.a(), comparison.a().unavailable().isPresent()));
            out.append(reason("B", row.b(), comparison.b().unavailable().isPresent()));
        }
        if (row.level() == Level.STATISTICS) {
            out.append("  peak states: A " + row.a().text(Column.PEAK_STATES) + ", B ");
            out.append(row.b().text(Column.PEAK_STATES)).append('\n');
        }
        row.difference()
                .ifPresent(difference -> out.append("  the logs differ from line " + difference.line())
                        .append(" (- A, + B):\n")
                        .append(difference.toString().indent(4)));
        return out.isEmpty() ? "" : "\n" + row.a().name() + "\n" + out;
    }

    private static String reason(String side, Result result, boolean targetIsDown) {
        if (result.answer() == Answer.SUCCESS || (result.answer() == Answer.UNAVAILABLE && targetIsDown)) {
            return "";
        }
        int errno = result.errno();
        return "  " + side + ": " + result.answer().word() + (errno == 0 ? "" : ", " + Errno.name(errno)) + ": "
                + result.reason() + "\n";
    }

    private String totals() {
        int programs = comparison.agreements().size();
        long answered = count(row -> row.level() != Level.NO_ANSWER);
        long sameVerdict = answered - count(row -> row.level() == Level.VERDICT);
        long logged = count(Agreement::logsCompared);
        StringBuilder out = new StringBuilder(Table.count(programs, "program") + ".");
        if (answered > 0) {
            out.append(" Equal verdicts: " + sameVerdict + " of " + answered + ".");
            out.append(" Equal statistics: " + (sameVerdict - count(row -> row.level() == Level.STATISTICS)));
            out.append(" of " + answered + ".");
        }
        if (logged > 0) {
            out.append(" Equal level-" + comparison.logLevel() + " logs: ");
            out.append((logged - count(row -> row.difference().isPresent())) + " of " + logged + ".");
        }
        if (sameVerdict < answered) {
            out.append(" Only A accepts " + count(row -> row.level() == Level.VERDICT && accepts(row.a())));
            out.append(", only B " + count(row -> row.level() == Level.VERDICT && accepts(row.b())) + ".");
        }
        if (answered < programs) {
            out.append(" Without an answer from both: " + (programs - answered) + ".");
        }
        return out.append('\n').toString();
    }

    private static boolean accepts(Result result) {
        return result.answer() == Answer.SUCCESS;
    }

    private long count(Predicate<Agreement> condition) {
        return comparison.agreements().stream().filter(condition).count();
    }

    /** Returns a row for each program. */
    private String csv() {
        List<Column> columns = new ArrayList<>(PAIRED);
        columns.addAll(List.of(Column.PEAK_STATES, Column.ERRNO, Column.REASON, Column.APPROXIMATE));
        StringBuilder out = new StringBuilder("file_name,prog_name,difference,logs");
        columns.forEach(column -> out.append("," + column.key() + "_a," + column.key() + "_b"));
        for (Agreement row : shown) {
            out.append('\n').append(ResultCsv.field(row.a(), Column.FILE));
            out.append(',').append(ResultCsv.field(row.a(), Column.PROGRAM));
            out.append(',').append(difference(row)).append(',').append(logs(row));
            columns.forEach(c -> out.append("," + ResultCsv.field(row.a(), c) + "," + ResultCsv.field(row.b(), c)));
        }
        return out.append('\n').toString();
    }

    /** Returns both results and the first difference of the logs, for each program. */
    private String json() {
        ObjectNode document = ResultJson.document("compare").put("log_level", comparison.logLevel());
        ArrayNode programs = document.putArray("programs");
        List<Column> columns = Column.upTo(Column.APPROXIMATE);
        for (Agreement row : shown) {
            ObjectNode program = ResultJson.add(programs, row.a(), List.of(Column.FILE, Column.PROGRAM));
            program.put("difference", difference(row)).put("logs", logs(row));
            program.set("a", ResultJson.add(programs.arrayNode(), row.a(), columns));
            program.set("b", ResultJson.add(programs.arrayNode(), row.b(), columns));
            row.difference().ifPresent(d -> program.put("log_line", d.line()).put("log_diff", d.toString()));
        }
        return ResultJson.pretty(document);
    }

    private static String difference(Agreement row) {
        return row.level() == Level.EQUAL ? "none" : row.level().name().toLowerCase(Locale.ROOT);
    }
}
