package dev.bpftwin.matrix.grid;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.grid.Cell.Status;
import dev.bpftwin.matrix.internal.format.ResultCsv;
import dev.bpftwin.matrix.internal.format.ResultJson;
import dev.bpftwin.text.Escape;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/** The reports that programs read. */
final class DataReports {
    private static final List<Column> COLUMNS = Column.upTo(Column.APPROXIMATE);

    private DataReports() {}

    static String json(Grid grid) {
        ObjectNode document = ResultJson.document("matrix");
        ArrayNode targets = document.putArray("targets");
        grid.targets().forEach(target -> targets.add(target.name()));
        grid.caveats().forEach(document.putArray("caveats")::add);
        ArrayNode rows = document.putArray("results");
        for (Cell cell : grid.cells()) {
            ResultJson.add(rows, cell.result(), COLUMNS)
                    .put("limit_percent", limitPercent(cell))
                    .put("status", cell.status().word())
                    .put("remark", cell.remark());
        }
        return ResultJson.pretty(document);
    }

    static String csv(Grid grid) {
        StringBuilder out = new StringBuilder(COLUMNS.stream().map(Column::key).collect(Collectors.joining(",")));
        out.append(",limit_percent,status,remark\n");
        for (Cell cell : grid.cells()) {
            COLUMNS.forEach(
                    column -> out.append(ResultCsv.field(cell.result(), column)).append(','));
            out.append(limitPercent(cell).toPlainString())
                    .append(',')
                    .append(cell.status().word());
            out.append(',').append(Escape.csv(cell.remark())).append('\n');
        }
        return out.toString();
    }

    private static BigDecimal limitPercent(Cell cell) {
        return BigDecimal.valueOf(cell.result().instructions(), 4);
    }

    static String junit(Grid grid) {
        StringBuilder out =
                new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"bpftwin\">\n");
        for (Grid.Heading target : grid.targets()) {
            List<Cell> cells = grid.cells().stream()
                    .filter(cell -> cell.result().target().equals(target.name()))
                    .toList();
            long failures = cells.stream()
                    .filter(cell -> cell.status() == Status.FAILED)
                    .count();
            long errors = cells.stream()
                    .filter(cell -> cell.status() == Status.NO_ANSWER)
                    .count();
            out.append(suite(target.marked(), cells.size(), failures, errors));
            cells.forEach(cell -> testCase(out, target, cell));
            out.append("  </testsuite>\n");
        }
        for (String gap : grid.gaps()) {
            out.append(suite("incomplete run", 1, 0, 1));
            out.append("    <testcase classname=\"bpftwin\" name=\"" + Escape.xml(gap) + "\"><error/></testcase>\n");
            out.append("  </testsuite>\n");
        }
        return out.append("</testsuites>\n").toString();
    }

    private static String suite(String name, int tests, long failures, long errors) {
        return "  <testsuite name=\"" + Escape.xml(name) + "\" tests=\"" + tests + "\" failures=\"" + failures
                + "\" errors=\"" + errors + "\" skipped=\"0\">\n";
    }

    private static void testCase(StringBuilder out, Grid.Heading target, Cell cell) {
        Result result = cell.result();
        out.append("    <testcase classname=\"" + Escape.xml(result.name().file()));
        out.append("\" name=\"" + Escape.xml(result.name().program() + " on " + target.marked()));
        out.append("\" time=\""
                + BigDecimal.valueOf(result.number(Column.DURATION), 6).toPlainString() + "\">\n");
        if (cell.isProblem()) {
            String element = cell.status() == Status.FAILED ? "failure" : "error";
            out.append("      <" + element + " type=\"" + result.answer().word() + "\" message=\"");
            out.append(Escape.xml(cell.remark()) + "\">" + Escape.xml(cell.log()) + "</" + element + ">\n");
        }
        out.append("      <system-out>" + result.answer().word() + ", " + result.instructions() + " instructions, ");
        out.append(Escape.xml(Cell.ofLimit(result.instructions())) + " of the limit</system-out>\n    </testcase>\n");
    }
}
