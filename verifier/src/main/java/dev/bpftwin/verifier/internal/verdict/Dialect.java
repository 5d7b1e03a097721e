package dev.bpftwin.verifier.internal.verdict;

/** How one kernel puts a statement into words. */
public interface Dialect {
    String text(Statement statement);
}
