package dev.bpftwin.matrix.grid;

import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.grid.Cell.Status;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Judged results, by program and target.
 *
 * @param gaps what keeps this from being a whole run
 * @param notes what the results do not vouch for, such as code that was not checked
 */
public record Grid(List<Heading> targets, List<Row> rows, List<String> gaps, List<String> notes) {
    /** Keeps copies of the lists. */
    public Grid {
        targets = List.copyOf(targets);
        rows = List.copyOf(rows);
        gaps = List.copyOf(gaps);
        notes = List.copyOf(notes);
    }

    /** A target; {@code approximation} is empty unless it is an approximate model. */
    public record Heading(String name, String release, String approximation) {
        /** Returns the name, with the mark of an approximate model. */
        String marked() {
            return approximation.isEmpty() ? name : name + " (approximate)";
        }
    }

    /** A program, with a cell for each target that it ran on. */
    public record Row(Result.Name name, List<Optional<Cell>> cells) {
        /** Returns the cells that are there. */
        List<Cell> present() {
            return cells.stream().flatMap(Optional::stream).toList();
        }

        /** Returns the most instructions that a target processed. */
        public long cost() {
            return present().stream()
                    .mapToLong(cell -> cell.result().instructions())
                    .max()
                    .orElse(0);
        }

        /** Tells whether a cell is a {@linkplain Cell#isProblem problem}. */
        public boolean hasProblem() {
            return present().stream().anyMatch(Cell::isProblem);
        }
    }

    /** Arranges results. Of two for the same program and target, the later counts. */
    static Grid of(List<String> targetNames, List<Result> results, Judge judge, List<String> gaps, List<String> notes) {
        Map<Result.Name, Map<String, Cell>> cells = new TreeMap<>();
        Map<String, Heading> headings = new HashMap<>();
        Set<String> order = new LinkedHashSet<>(targetNames);
        for (Result result : results) {
            String target = result.target();
            cells.computeIfAbsent(result.name(), unused -> new HashMap<>()).put(target, judge.judge(result));
            headings.put(target, new Heading(target, result.text(Column.RELEASE), result.text(Column.APPROXIMATE)));
            order.add(target);
        }
        List<Heading> targets =
                order.stream().filter(headings::containsKey).map(headings::get).toList();
        List<Row> rows = new ArrayList<>();
        cells.forEach((name, row) -> rows.add(new Row(
                name,
                targets.stream()
                        .map(target -> Optional.ofNullable(row.get(target.name())))
                        .toList())));
        return new Grid(targets, rows, gaps, notes);
    }

    /** Returns every cell, row by row. */
    public List<Cell> cells() {
        return rows.stream().flatMap(row -> row.present().stream()).toList();
    }

    /** Returns how many cells have a status. */
    public long count(Status status) {
        return cells().stream().filter(cell -> cell.status() == status).count();
    }

    /** Tells whether the run is whole, and no cell is a {@linkplain Cell#isProblem problem}. */
    public boolean passed() {
        return gaps.isEmpty() && rows.stream().noneMatch(Row::hasProblem);
    }

    /** Prints the report. */
    public String render(ReportFormat format) {
        return switch (format) {
            case TABLE -> TextReports.table(this);
            case MARKDOWN -> TextReports.markdown(this);
            case JSON -> DataReports.json(this);
            case CSV -> DataReports.csv(this);
            case JUNIT -> DataReports.junit(this);
            case HTML -> HtmlReport.page(this);
        };
    }

    /** Returns the totals in a sentence. */
    public String summary() {
        return Table.count(rows.size(), "program") + " on " + Table.count(targets.size(), "target") + ": "
                + count(Status.PASSED) + " accepted, " + count(Status.EXPECTED) + " not accepted as expected, "
                + count(Status.FAILED) + " failed, " + count(Status.NO_ANSWER) + " without an answer.";
    }

    /** Returns what a reader must know before trusting the results. */
    public List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        gaps.forEach(gap -> caveats.add("Incomplete: " + gap));
        targets.stream()
                .filter(target -> !target.approximation().isEmpty())
                .forEach(target -> caveats.add(target.name() + " is approximate: " + target.approximation()));
        caveats.addAll(notes);
        return caveats;
    }
}
