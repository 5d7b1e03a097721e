package dev.bpftwin.verifier.internal.verdict;

/** How one kernel puts a statement into words. */
public interface Dialect {
    String text(Statement statement);

    /** Returns the heading of the advice that a log has after a statement, or nothing. */
    default String headingAfter(Statement statement) {
        return "";
    }
}
