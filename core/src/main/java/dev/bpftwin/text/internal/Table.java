package dev.bpftwin.text.internal;

import dev.bpftwin.text.Escape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Text in aligned columns, laid out as veristat does. */
public final class Table {
    private static final String GAP = "  ";

    private final List<Heading> headings = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();

    /**
     * The top of a column.
     *
     * @param suffix if not empty, it stands at the right edge and the title at the left
     */
    private record Heading(String title, String suffix, boolean leftAligned) {}

    /** Adds a column. */
    public Table column(String title, boolean leftAligned) {
        return column(title, "", leftAligned);
    }

    /** Adds a column whose title has a suffix at the right edge. */
    public Table column(String title, String suffix, boolean leftAligned) {
        headings.add(new Heading(Escape.line(title), suffix, leftAligned));
        return this;
    }

    /** Adds a row, with a cell for each column. */
    public void row(List<String> cells) {
        rows.add(cells.stream().map(Escape::line).toList());
    }

    /** Returns the headings, a rule, the rows and another rule. */
    public String render() {
        int[] widths = new int[headings.size()];
        List<String> titles = new ArrayList<>();
        List<String> rules = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            Heading heading = headings.get(i);
            widths[i] = heading.title().length() + heading.suffix().length();
            for (List<String> row : rows) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
            int room = heading.suffix().isEmpty()
                    ? 0
                    : widths[i] - heading.suffix().length();
            titles.add(pad(heading.title(), room, true) + heading.suffix());
            rules.add("-".repeat(widths[i]));
        }
        return line(titles, widths)
                + line(rules, widths)
                + rows.stream().map(row -> line(row, widths)).collect(Collectors.joining())
                + line(rules, widths);
    }

    private String line(List<String> cells, int[] widths) {
        List<String> padded = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            padded.add(pad(cells.get(i), widths[i], headings.get(i).leftAligned()));
        }
        return String.join(GAP, padded).stripTrailing() + "\n";
    }

    /** Fills text up to a width with spaces. */
    public static String pad(String text, int width, boolean leftAligned) {
        String spaces = " ".repeat(Math.max(0, width - text.length()));
        return leftAligned ? text + spaces : spaces + text;
    }

    /** Draws a share, from 0 to 1. */
    public static String bar(double share, int width) {
        return pad("#".repeat((int) Math.round(Math.max(0, Math.min(1, share)) * width)), width, true);
    }

    /** Returns a count with its noun, such as "1 file" or "2 files". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
