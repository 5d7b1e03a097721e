package dev.bpftwin.matrix.bisect;

import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.run.Checked;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What one target says to the question of a {@link Bisect}. Immutable. */
public final class Probe {
    private final Target target;
    private final Optional<String> skipped;
    private final List<Boolean> bad;
    private final List<Checked> programs;
    private final String description;

    Probe(Target target, Optional<String> skipped, List<Boolean> bad, List<Checked> programs, String description) {
        this.target = target;
        this.skipped = skipped;
        this.bad = List.copyOf(bad);
        this.programs = List.copyOf(programs);
        this.description = description;
    }

    /** Returns the target that was asked. */
    public Target target() {
        return target;
    }

    /** Returns why it has no answer, if it has none. */
    public Optional<String> skipped() {
        return skipped;
    }

    static Probe skipped(Target target, String why) {
        return new Probe(target, Optional.of(why), List.of(), List.of(), "skipped: " + why);
    }

    /** Tells whether a program has the unwelcome answer: rejected, or as asked, matching or over the threshold. */
    public boolean isBad() {
        return bad.contains(true);
    }

    /** Returns a result for each program; none if the target was skipped. */
    public List<Result> results() {
        return programs.stream().map(Checked::result).toList();
    }

    Checked program(int index) {
        return programs.get(index);
    }

    /** Returns the indexes of the programs that get another answer from the other target. */
    List<Integer> changesTo(Probe other) {
        return IntStream.range(0, bad.size())
                .filter(i -> !bad.get(i).equals(other.bad.get(i)))
                .boxed()
                .toList();
    }

    boolean agreesWith(Probe other) {
        return bad.equals(other.bad);
    }

    /** Returns the target's name and its answer, in a line. */
    @Override
    public String toString() {
        return target.name() + ": " + description;
    }
}
