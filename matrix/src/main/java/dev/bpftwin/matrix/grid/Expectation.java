package dev.bpftwin.matrix.grid;

import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.text.internal.Glob;
import java.util.List;
import java.util.Locale;

/**
 * A rejection that is no news.
 *
 * @param targets patterns of target names, in any letter case; empty for every target
 * @param message text that the reason must contain; it may be empty
 */
record Expectation(ProgramFilter programs, List<String> targets, String message) {
    boolean covers(Result result) {
        String target = plain(result.target());
        return programs.wants(result.name())
                && (targets.isEmpty() || targets.stream().anyMatch(pattern -> Glob.matches(plain(pattern), target)));
    }

    private static String plain(String target) {
        return TargetName.of(target).spelling().toLowerCase(Locale.ROOT);
    }
}
