package dev.bpftwin.matrix.bisect;

import dev.bpftwin.matrix.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the first target whose answer differs from the first one's. No target is asked twice. */
final class Search {
    private final List<Target> remaining;
    private final Function<Target, Probe> ask;

    /**
     * What was found.
     *
     * @param before the last target known to answer as the first does
     * @param after the first known to answer otherwise, if there is one
     * @param changes how often the answer changes, as far as the search saw
     */
    record Finding(Probe before, Optional<Probe> after, int changes) {
        boolean isBetweenModels() {
            return before.target().isModel()
                    && after.filter(probe -> probe.target().isModel()).isPresent();
        }
    }

    Search(List<Target> targets, Function<Target, Probe> ask) {
        this.remaining = new ArrayList<>(targets);
        this.ask = ask;
    }

    /** Asks both ends, then halves. Gives nothing if fewer than two targets answer. */
    Optional<Finding> halve() {
        Probe before = take(true);
        Probe after = take(false);
        if (before == null || after == null) {
            return Optional.empty();
        }
        if (before.agreesWith(after)) {
            return Optional.of(new Finding(after, Optional.empty(), 0));
        }
        while (!remaining.isEmpty()) {
            int middle = remaining.size() / 2;
            Probe probe = ask.apply(remaining.remove(middle));
            if (probe.skipped().isPresent()) {
                continue;
            }
            if (probe.agreesWith(before)) {
                before = probe;
                remaining.subList(0, middle).clear();
            } else {
                after = probe;
                remaining.subList(middle, remaining.size()).clear();
            }
        }
        return Optional.of(new Finding(before, Optional.of(after), 1));
    }

    /** Asks every target in order. Gives nothing if fewer than two answer. */
    Optional<Finding> scan() {
        Probe previous = take(true);
        Finding found = null;
        for (Probe probe = take(true); previous != null && probe != null; probe = take(true)) {
            int change = probe.agreesWith(previous) ? 0 : 1;
            if (found == null || found.after().isEmpty()) {
                found = change == 0
                        ? new Finding(probe, Optional.empty(), 0)
                        : new Finding(previous, Optional.of(probe), 1);
            } else {
                found = new Finding(found.before(), found.after(), found.changes() + change);
            }
            previous = probe;
        }
        return Optional.ofNullable(found);
    }

    /** Returns the answer of the first or last remaining target that has one. */
    private @Nullable Probe take(boolean first) {
        while (!remaining.isEmpty()) {
            Probe probe = ask.apply(remaining.remove(first ? 0 : remaining.size() - 1));
            if (probe.skipped().isEmpty()) {
                return probe;
            }
        }
        return null;
    }
}
