package dev.bpftwin.matrix.compare;

import dev.bpftwin.matrix.Format;
import java.util.List;
import java.util.Optional;

/** What a {@link Compare} found. Immutable. */
public final class Comparison {
    /**
     * One of the two targets.
     *
     * @param description its name with its release, and the mark of an approximate model
     * @param unavailable why it could not be opened, if it could not
     */
    public record Side(String name, String description, Optional<String> unavailable) {}

    private final Side a;
    private final Side b;
    private final int logLevel;
    private final List<Agreement> agreements;

    Comparison(Side a, Side b, int logLevel, List<Agreement> agreements) {
        this.a = a;
        this.b = b;
        this.logLevel = logLevel;
        this.agreements = List.copyOf(agreements);
    }

    /** Returns the first target. */
    public Side a() {
        return a;
    }

    /** Returns the second target. */
    public Side b() {
        return b;
    }

    /** Returns the level of the logs that were compared. */
    public int logLevel() {
        return logLevel;
    }

    /** Returns an agreement for each program, in the order of the files. */
    public List<Agreement> agreements() {
        return agreements;
    }

    /** Prints every program. A table is followed by each difference, and the totals. */
    public String render(Format format) {
        return new ComparisonText(this, agreements).render(format);
    }

    /** Prints as {@link #render} does, without the programs on which the two agree. */
    public String renderDifferences(Format format) {
        return new ComparisonText(
                        this,
                        agreements.stream()
                                .filter(row -> row.level() != Agreement.Level.EQUAL)
                                .toList())
                .render(format);
    }
}
