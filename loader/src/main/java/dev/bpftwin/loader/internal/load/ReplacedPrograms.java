package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Loads, each once, the programs of another object whose functions an object's extensions replace. */
final class ReplacedPrograms {
    private final ObjectModel model;
    private final @Nullable String chosen;
    private final ObjectLoad load;
    private final Memo<String, LoadOptions.TargetProgram> targets = new Memo<>();
    private final List<Outcome> loaded = new ArrayList<>();

    /** The program to use is the {@code chosen} one, or else the first that has the function. */
    ReplacedPrograms(ObjectModel model, @Nullable String chosen, ObjectLoad load) {
        this.model = model;
        this.chosen = chosen;
        this.load = load;
    }

    LoadOptions.TargetProgram targetOf(ProgramSpec extension) {
        String function = extension
                .attachTarget()
                .orElseThrow(
                        () -> Failure.malformed("section " + extension.section() + " does not name what to replace"));
        if (model.btf() == null) {
            throw Failure.noTarget(
                    Errno.EINVAL, model.name() + " has no BTF to find " + function + " in: compile it with -g");
        }
        String name = model.programs().values().stream()
                .filter(program -> chosen == null || program.spec().name().equals(chosen))
                .filter(program -> has(program, function))
                .map(program -> program.spec().name())
                .findFirst()
                .orElseThrow(() -> Failure.noTarget(
                        Errno.ESRCH,
                        (chosen == null
                                        ? "no program of " + model.name() + " has a"
                                        : chosen + " of " + model.name() + " has no")
                                + " function " + function));
        return targets.get(name, () -> load(name));
    }

    private boolean has(Program program, String function) {
        return model.code().reachedBy(program).stream()
                .anyMatch(index -> model.code().functions().get(index).name().equals(function));
    }

    private LoadOptions.TargetProgram load(String name) {
        Attempt attempt = load.attempt(name, LogRequest.level(LogRequest.STATISTICS));
        if (attempt.verdict() != Verdict.ACCEPTED) {
            throw new Failure(
                    Stage.RELOCATION,
                    attempt.errno(),
                    "its target, " + name + " of " + model.name() + ", is not loaded: " + attempt.reason());
        }
        Outcome outcome = Objects.requireNonNull(attempt.outcome());
        loaded.add(outcome);
        return new LoadOptions.TargetProgram(outcome.descriptor(), model.types());
    }

    void close() {
        loaded.forEach(Outcome::close);
        load.close();
    }
}
