package dev.bpftwin.matrix.internal.grid;

import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.text.Glob;
import dev.bpftwin.matrix.internal.veristat.Filters;
import java.util.List;

/**
 * A rejection that is no news.
 *
 * @param targets patterns of target names; empty for every target
 * @param message text that the reason must contain; it may be empty
 */
public record Expectation(Filters programs, List<String> targets, String message) {
    boolean covers(Result result) {
        return programs.wants(result.name().file(), result.name().program())
                && (targets.isEmpty() || targets.stream().anyMatch(pattern -> Glob.matches(pattern, result.target())));
    }
}
