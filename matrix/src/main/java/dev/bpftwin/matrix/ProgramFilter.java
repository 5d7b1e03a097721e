package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Chooses programs by name, as veristat's {@code -f} does. A program is wanted if no pattern with {@code !} before it
 * matches, and either there is no other pattern or one of those matches. Immutable.
 */
public final class ProgramFilter {
    /** Wants every program. */
    public static final ProgramFilter ALL = parse(List.of());

    private final List<String> patterns;
    private final NamePatterns allowed = new NamePatterns();
    private final NamePatterns denied = new NamePatterns();

    private ProgramFilter(List<String> patterns) {
        this.patterns = List.copyOf(patterns);
    }

    /**
     * Reads patterns such as {@code xdp_*}, which may match a file or a program, {@code file.o/prog} and
     * {@code !*_test}.
     *
     * @throws BadInputException if one names nothing, or {@linkplain #comparesFigures compares figures}
     */
    public static ProgramFilter parse(List<String> patterns) {
        ProgramFilter filter = new ProgramFilter(patterns);
        patterns.forEach(filter::add);
        return filter;
    }

    /** Tells whether one of veristat's filters is like {@code insns>1000}, which only a listing can apply. */
    public static boolean comparesFigures(String filter) {
        return filter.contains("<") || filter.contains(">") || filter.contains("=");
    }

    private void add(String pattern) {
        if (comparesFigures(pattern)) {
            throw new BadInputException("only check filters by a figure; here a filter is a pattern of names");
        }
        boolean deny = pattern.strip().startsWith("!");
        String text = pattern.strip().substring(deny ? 1 : 0).strip();
        if (text.isEmpty() || text.equals("/")) {
            throw new BadInputException("filter '" + pattern + "': it names nothing");
        }
        NamePatterns names = deny ? denied : allowed;
        int slash = text.lastIndexOf('/');
        if (slash < 0) {
            names.add(text, "");
            names.add("", text);
        } else {
            names.add(
                    text.substring(0, slash).strip(), text.substring(slash + 1).strip());
        }
    }

    /** Returns the filter that has the patterns of both. */
    public ProgramFilter plus(ProgramFilter other) {
        return parse(Stream.concat(patterns.stream(), other.patterns.stream()).toList());
    }

    /** Tells whether a file is worth opening. */
    public boolean mayWant(String file) {
        return !denied.matchAllOf(file) && (allowed.isEmpty() || allowed.mayMatchSomeOf(file));
    }

    /** Tells whether a program is to be loaded. */
    public boolean wants(Result.Name name) {
        return !denied.match(name.file(), name.program())
                && (allowed.isEmpty() || allowed.match(name.file(), name.program()));
    }

    @Override
    public String toString() {
        return patterns.toString();
    }
}
