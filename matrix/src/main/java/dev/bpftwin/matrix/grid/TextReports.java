package dev.bpftwin.matrix.grid;

import dev.bpftwin.matrix.Answer;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The reports that people read as text. */
final class TextReports {
    // GitHub drops a job summary that is over 1 MiB.
    private static final int MARKDOWN_ROWS = 200;
    private static final int MARKDOWN_PROBLEMS = 100;
    private static final int MARKDOWN_REMARK = 500;

    private TextReports() {}

    static String table(Grid grid) {
        Table table = new Table().column("File", true).column("Program", true);
        grid.targets().forEach(target -> table.column(target.marked(), true));
        table.column("Of limit", false);
        for (Grid.Row row : grid.rows()) {
            List<String> cells =
                    new ArrayList<>(List.of(row.name().file(), row.name().program()));
            row.cells().forEach(cell -> cells.add(cell.map(Cell::label).orElse("-")));
            cells.add(Cell.ofLimit(row.cost()));
            table.row(cells);
        }
        StringBuilder out = new StringBuilder(table.render());
        Reach.of(grid).forEach(line -> out.append(line).append('\n'));
        problems(grid).forEach(problem -> out.append(problem).append('\n'));
        grid.caveats().forEach(caveat -> out.append(caveat).append('\n'));
        return out.append(grid.summary()).append('\n').toString();
    }

    static String markdown(Grid grid) {
        StringBuilder out = new StringBuilder("## BPF kernel matrix\n\n" + grid.summary() + "\n\n");
        grid.caveats().stream()
                .limit(MARKDOWN_PROBLEMS)
                .forEach(caveat ->
                        out.append("> ").append(Escape.markdown(caveat)).append("\n\n"));
        Reach.of(grid).stream()
                .limit(MARKDOWN_ROWS)
                .forEach(line -> out.append(
                                Escape.markdown(line.substring(0, Math.min(line.length(), MARKDOWN_REMARK))))
                        .append("\n\n"));
        List<String> problems = problems(grid);
        for (String problem : problems.subList(0, Math.min(problems.size(), MARKDOWN_PROBLEMS))) {
            out.append("- ").append(Escape.markdown(problem.substring(0, Math.min(problem.length(), MARKDOWN_REMARK))));
            out.append('\n');
        }
        out.append(
                problems.size() > MARKDOWN_PROBLEMS
                        ? "- and " + (problems.size() - MARKDOWN_PROBLEMS) + " more\n"
                        : "");
        out.append(problems.isEmpty() ? "" : "\n").append("| Program |");
        grid.targets()
                .forEach(target ->
                        out.append(' ').append(Escape.markdown(target.marked())).append(" |"));
        out.append(" Of limit |\n|")
                .append(" --- |".repeat(grid.targets().size() + 1))
                .append(" ---: |\n");
        grid.rows().stream()
                .sorted(Comparator.comparing(Grid.Row::hasProblem)
                        .thenComparingLong(Grid.Row::cost)
                        .reversed())
                .limit(MARKDOWN_ROWS)
                .forEach(row -> out.append(markdown(row)));
        if (grid.rows().size() > MARKDOWN_ROWS) {
            out.append("\nProblems and the costliest programs come first; ");
            out.append(grid.rows().size() - MARKDOWN_ROWS).append(" more are in the other reports.\n");
        }
        return out.toString();
    }

    private static String markdown(Grid.Row row) {
        String cells = row.cells().stream()
                .map(cell -> cell.map(c -> c.isProblem() ? "**" + c.label() + "**" : c.label())
                        .orElse("-"))
                .collect(Collectors.joining(" | "));
        return "| " + Escape.markdown(row.name().toString()) + " | " + cells + " | "
                + Escape.markdown(Cell.ofLimit(row.cost())) + " |\n";
    }

    /** Returns a line for each problem. Targets that say the same share one, and so do a lost target's programs. */
    private static List<String> problems(Grid grid) {
        record Problem(String subject, String remark) {}
        Map<Problem, List<String>> targets = new LinkedHashMap<>();
        for (Cell cell : grid.cells()) {
            if (cell.isProblem()) {
                boolean neverOpened = cell.result().answer() == Answer.UNAVAILABLE
                        && grid.targets().stream()
                                .anyMatch(t -> t.name().equals(cell.result().target())
                                        && t.release().isEmpty());
                String subject =
                        neverOpened ? "nothing ran" : cell.result().name().toString();
                targets.computeIfAbsent(new Problem(subject, cell.remark()), unused -> new ArrayList<>())
                        .add(cell.result().target());
            }
        }
        List<String> lines = new ArrayList<>();
        targets.forEach((problem, names) -> lines.add(problem.subject() + " on "
                + names.stream().distinct().collect(Collectors.joining(", ")) + ": " + problem.remark()));
        return lines;
    }
}
