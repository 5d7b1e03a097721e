package dev.bpftwin.matrix.internal.bisect;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.List;
import java.util.Optional;

/**
 * What one target says.
 *
 * @param skipped why it has no answer, if it has none
 * @param bad for each program, whether its answer is the unwelcome one
 */
public record Probe(
        Target target, Optional<String> skipped, List<Boolean> bad, List<Checked> programs, String description) {
    static Probe skipped(Target target, String why) {
        return new Probe(target, Optional.of(why), List.of(), List.of(), "skipped: " + why);
    }

    boolean agreesWith(Probe other) {
        return bad.equals(other.bad);
    }

    @Override
    public String toString() {
        return target.name() + ": " + description;
    }
}
