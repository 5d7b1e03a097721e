package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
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
}
