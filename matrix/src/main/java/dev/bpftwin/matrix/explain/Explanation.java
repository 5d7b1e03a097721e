package dev.bpftwin.matrix.explain;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.matrix.Result;
import java.util.Optional;

/** One program on one target, and what is wrong with it. Immutable. */
public final class Explanation {
    private final Result result;
    private final Optional<Diagnosis> diagnosis;

    Explanation(Result result, Optional<Diagnosis> diagnosis) {
        this.result = result;
        this.diagnosis = diagnosis;
    }

    /** Returns the answer and the statistics. */
    public Result result() {
        return result;
    }

    /** Returns the diagnosis, which every rejected program has, and no other. */
    public Optional<Diagnosis> diagnosis() {
        return diagnosis;
    }

    /** Prints the diagnosis or why there is no verdict, and then a blank line; nothing for a plain success. */
    public String render() {
        if (diagnosis.isPresent()) {
            return result.name() + ": rejected with " + Errno.name(result.errno()) + "\n" + diagnosis.get() + "\n";
        }
        return result.reason().isEmpty() ? "" : result.summary() + "\n\n";
    }
}
