package dev.bpftwin.matrix.internal.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Results in JSON. Each document names its format and version, and has its rows under {@code results}. */
public final class ResultJson {
    private static final int VERSION = 1;
    private static final String PREFIX = "bpftwin-";
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private ResultJson() {}

    /** Starts a document of a format, such as "check". */
    public static ObjectNode document(String format) {
        return MAPPER.createObjectNode().put("format", PREFIX + format).put("version", VERSION);
    }

    /** Starts a part of a document. */
    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Appends a result, with those of the columns that it has, and returns its row. */
    public static ObjectNode add(ArrayNode rows, Result result, List<Column> columns) {
        ObjectNode row = rows.addObject();
        for (Column column : columns) {
            if (column.isNumber()) {
                row.put(column.key(), result.number(column));
            } else if (result.has(column)) {
                row.put(column.key(), result.text(column));
            }
        }
        return row;
    }

    /** Writes a document for people to read, with a last line break. */
    public static String pretty(JsonNode document) {
        try {
            DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
            var printer =
                    new DefaultPrettyPrinter().withObjectIndenter(indenter).withArrayIndenter(indenter);
            return plain(MAPPER.writer(printer).writeValueAsString(document)) + "\n";
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a document on one line. */
    public static String compact(JsonNode document) {
        try {
            return plain(MAPPER.writeValueAsString(document));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** DEL is the one control character that JSON lets stand. */
    private static String plain(String json) {
        return json.replace("\u007f", "\\u007f");
    }

    /**
     * Reads one document, or one on each line. A last line that was cut off by an interruption is left out.
     *
     * @throws BadInputException unless the first is of one of our formats, in a version that is known
     */
    public static List<JsonNode> documents(String text) {
        List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
        boolean byLine = lines.size() > 1 && lines.get(0).strip().endsWith("}");
        List<String> parts = byLine ? lines : List.of(text);
        List<JsonNode> documents = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            try {
                documents.add(MAPPER.readTree(parts.get(i)));
            } catch (JsonProcessingException e) {
                if (i == 0 || i < parts.size() - 1) {
                    throw new BadInputException("not JSON: " + e.getOriginalMessage(), e);
                }
            }
        }
        if (!documents.get(0).path("format").asText().startsWith(PREFIX)) {
            throw new BadInputException("not a file of bpftwin's results");
        }
        int version = documents.get(0).path("version").asInt();
        if (version != VERSION) {
            throw new BadInputException("has version " + version + ", and this bpftwin reads version " + VERSION);
        }
        return documents;
    }

    /** Returns the rows of a document. */
    public static List<Result> results(JsonNode document) {
        List<Result> results = new ArrayList<>();
        for (JsonNode row : document.path("results")) {
            Result.Builder result = Result.builder();
            for (Column column : Column.values()) {
                if (row.hasNonNull(column.key())) {
                    result.set(column, row.path(column.key()).asText());
                }
            }
            if (!row.has(Column.FILE.key()) || !row.has(Column.PROGRAM.key())) {
                throw new BadInputException("a result lacks file_name or prog_name");
            }
            results.add(result.build());
        }
        return results;
    }
}
