package dev.bpftwin.matrix.internal.report;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.internal.grid.Grid;
import java.nio.file.Path;
import java.util.Locale;

/** The forms of a matrix's report. */
public enum ReportFormat {
    TABLE,
    JSON,
    CSV,
    JUNIT,
    MARKDOWN,
    HTML;

    /** Returns the form that a file's name asks for. */
    public static ReportFormat of(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "txt" -> TABLE;
            case "json" -> JSON;
            case "csv" -> CSV;
            case "xml" -> JUNIT;
            case "md" -> MARKDOWN;
            case "html", "htm" -> HTML;
            default ->
                throw new BadInputException(file + ": a report's name ends in .html, .md, .xml, .json, .csv or .txt");
        };
    }

    /** Returns the report. */
    public String render(Grid grid) {
        return switch (this) {
            case TABLE -> TextReports.table(grid);
            case MARKDOWN -> TextReports.markdown(grid);
            case JSON -> DataReports.json(grid);
            case CSV -> DataReports.csv(grid);
            case JUNIT -> DataReports.junit(grid);
            case HTML -> HtmlReport.page(grid);
        };
    }
}
