package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;

/** Is told how a run goes. A run calls it from several threads, but from one at a time. */
public interface Listener {
    /** Drops remarks and progress, and lets bad input end the run. */
    Listener DEFAULT = new Listener() {};

    /** Takes what a person should know, and what is no result: that a file was skipped, say. */
    default void remark(String text) {}

    /** Takes input that cannot be used. By default this throws it; if it returns, the run goes on with the rest. */
    default void problem(BadInputException problem) {
        throw problem;
    }

    /** Takes how far the work is, and what was done last. */
    default void progress(int done, int total, String what) {}
}
