package dev.bpftwin.matrix.internal.format;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.text.Escape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** veristat's CSV. Its header names its columns, and so stands in for a version. */
public final class ResultCsv {
    private static final Pattern AMBIGUOUS = Pattern.compile("\\d{1,3}[.,]000");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}(?:[,.'\\p{Zs}]\\d{3}){1,5}");
    private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,18}(?:[.,]\\d{1,18})?(?:[eE]\\+?\\d{1,2})?");

    private ResultCsv() {}

    /** Writes a header and a row for each result. */
    public static String write(List<Column> columns, List<Result> results) {
        StringBuilder out = new StringBuilder(columns.stream().map(Column::key).collect(Collectors.joining(",")));
        for (Result result : results) {
            out.append('\n').append(columns.stream().map(c -> field(result, c)).collect(Collectors.joining(",")));
        }
        return out.append('\n').toString();
    }

    /** Writes one field. */
    public static String field(Result result, Column column) {
        return column.isNumber() ? result.text(column) : Escape.csv(result.text(column));
    }

    /** Reads a file's text, also after a spreadsheet has saved it. Columns that are not known are passed over. */
    static List<Result> read(String text) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter(text))
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get();
        List<Optional<Column>> header = List.of();
        List<Result> results = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                if (record.stream().allMatch(field -> field.isEmpty() || field.startsWith("```"))) {
                    continue;
                }
                if (isHeader(record)) {
                    header = record.stream().map(Column::named).toList();
                } else if (!header.isEmpty()) {
                    results.add(row(header, record, parser.getCurrentLineNumber()));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException("not CSV: " + e.getMessage(), e);
        }
        if (header.isEmpty()) {
            throw new BadInputException("no header row names the columns file_name and prog_name");
        }
        return results;
    }

    private static char delimiter(String text) {
        String header = text.lines()
                .filter(line -> line.toLowerCase(Locale.ROOT).matches("(?=.*file)(?=.*prog).*"))
                .findFirst()
                .orElse("");
        for (char candidate : ",;\t|".toCharArray()) {
            if (header.indexOf(candidate) >= 0) {
                return candidate;
            }
        }
        return ',';
    }

    /** A header may come again, in files that were joined end to end. */
    private static boolean isHeader(CSVRecord record) {
        List<String> fields = record.toList();
        return fields.stream().anyMatch(f -> f.regionMatches(true, 0, "file", 0, 4) && names(f, Column.FILE))
                && fields.stream().anyMatch(f -> names(f, Column.PROGRAM))
                && fields.stream().noneMatch(f -> f.equals("success") || f.equals("failure"));
    }

    private static boolean names(String field, Column column) {
        return Column.named(field).equals(Optional.of(column));
    }

    /** Undoes a spreadsheet's formatting of a whole number. What could be read in two ways is left, to be refused. */
    private static String plain(String number) {
        if (AMBIGUOUS.matcher(number).matches()) {
            return number;
        }
        if (GROUPED.matcher(number).matches()) {
            return number.replaceAll("\\D", "");
        }
        return DECIMAL.matcher(number).matches()
                ? new BigDecimal(number.replace(',', '.')).stripTrailingZeros().toPlainString()
                : number;
    }

    private static Result row(List<Optional<Column>> header, CSVRecord record, long line) {
        try {
            boolean extra = record.stream().skip(header.size()).anyMatch(field -> !field.isEmpty());
            if (extra || header.stream().skip(record.size()).anyMatch(Optional::isPresent)) {
                throw new BadInputException(record.size() + " fields, where the header has " + header.size());
            }
            Result.Builder result = Result.builder();
            for (int i = 0; i < Math.min(header.size(), record.size()); i++) {
                String field = record.get(i).replaceFirst("^'(?=[=+@-])", "");
                header.get(i).ifPresent(column -> result.set(column, column.isNumber() ? plain(field) : field));
            }
            Result row = result.build();
            // An object may hold a program without a name, so results may too.
            if (row.name().file().isEmpty()) {
                throw new BadInputException("the name of the file is empty");
            }
            return row;
        } catch (BadInputException e) {
            throw e.in("line " + line);
        }
    }
}
