package dev.bpftwin.matrix.grid;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.internal.format.ResultJson;
import dev.bpftwin.text.Escape;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** One page that needs no other file. The results are data within it, which its script shows only as text. */
final class HtmlReport {
    private HtmlReport() {}

    static String page(Grid grid) {
        // With no "<" left, nothing in the data can end its script element.
        String data = ResultJson.compact(data(grid)).replace("<", "\\u003c");
        return resource("report.html")
                .replace("/*STYLE*/", resource("report.css"))
                .replace("/*SCRIPT*/", resource("report.js"))
                .replace("/*DATA*/", data);
    }

    private static ObjectNode data(Grid grid) {
        ObjectNode data =
                ResultJson.document("page").put("summary", grid.summary()).put("limit", Cell.LIMIT);
        grid.caveats().forEach(data.putArray("caveats")::add);
        ArrayNode targets = data.putArray("targets");
        grid.targets()
                .forEach(target ->
                        targets.addObject().put("name", target.marked()).put("release", target.release()));
        // Kernels often give the same log, which is then stored once.
        Map<String, Integer> logs = new LinkedHashMap<>();
        ArrayNode rows = data.putArray("rows");
        for (Grid.Row row : grid.rows()) {
            ArrayNode cells = rows.addObject()
                    .put("file", Escape.line(row.name().file()))
                    .put("program", Escape.line(row.name().program()))
                    .putArray("cells");
            row.cells().forEach(place -> place.ifPresentOrElse(cell -> add(cells, cell, logs), cells::addNull));
        }
        ArrayNode texts = data.putArray("logs");
        logs.keySet().forEach(log -> texts.add(Escape.terminal(log)));
        return data;
    }

    private static void add(ArrayNode cells, Cell cell, Map<String, Integer> logs) {
        logs.putIfAbsent(cell.log(), logs.size());
        cells.addObject()
                .put("verdict", cell.result().answer().word())
                .put("status", cell.status().word())
                .put("remark", Escape.terminal(cell.remark()))
                .put("insns", cell.result().instructions())
                .put("states", cell.result().number(Column.STATES))
                .put("log", logs.get(cell.log()));
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
