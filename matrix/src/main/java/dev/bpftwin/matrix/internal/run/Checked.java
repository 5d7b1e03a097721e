package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.Result;
import java.util.List;
import java.util.Optional;

/**
 * A result with its bulky parts, which a run lets go of before the next program.
 *
 * @param load what the loader said, closed by now; nothing if the target gave no answer
 */
public record Checked(Result result, Optional<ProgramResult> load) {
    /** The lines of context around the first difference between two logs. */
    private static final int CONTEXT = 3;

    /** Returns where this log first differs from another. */
    public Optional<LogDifference> logDifference(Checked other) {
        return LogDifference.first(log().text(), other.log().text(), CONTEXT);
    }

    public Log log() {
        return load.flatMap(ProgramResult::outcome).map(Outcome::log).orElse(Log.EMPTY);
    }

    public Optional<Rejection> rejection() {
        return load.flatMap(ProgramResult::outcome).flatMap(Outcome::rejection);
    }

    public List<String> warnings() {
        return load.map(ProgramResult::warnings).orElse(List.of());
    }
}
