package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One program's way into a kernel, as far as it got: it has either an outcome or a failure. */
public final class Attempt {
    private ProgramSpec program;
    private int size;
    private final Set<String> warnings = new LinkedHashSet<>();
    private Map<Integer, LinkedCode.Poison> poisons = Map.of();
    private @Nullable Outcome outcome;
    private @Nullable Failure failure;
    private @Nullable String suspect;

    Attempt(ProgramSpec program, int size) {
        this.program = program;
        this.size = size;
    }

    void loadAs(ProgramSpec adapted) {
        program = adapted;
    }

    void linked(LinkedCode code) {
        size = code.size();
        poisons = code.poisons();
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    void answered(Outcome answer) {
        outcome = answer;
    }

    /** Notes the likely cause of a rejection, in case the kernel names none. */
    void suspect(String cause) {
        suspect = cause;
    }

    public void stopped(Failure cause) {
        failure = cause;
    }

    public ProgramSpec program() {
        return program;
    }

    public int size() {
        return size;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public @Nullable Outcome outcome() {
        return outcome;
    }

    public boolean lacksTarget() {
        return failure != null && failure.lacksTarget();
    }

    public Verdict verdict() {
        return failure != null
                ? failure.verdict()
                : Objects.requireNonNull(outcome).verdict();
    }

    public Stage stage() {
        return failure != null ? failure.stage() : Stage.VERIFIER;
    }

    public int errno() {
        return failure != null
                ? failure.errno()
                : Objects.requireNonNull(outcome).errno();
    }

    public String reason() {
        if (failure != null) {
            return failure.reason();
        }
        return Reasons.complaint(Objects.requireNonNull(outcome), poisons)
                .orElseGet(() ->
                        Errno.describe(errno()) + (suspect == null ? ", with no reason in the log" : ": " + suspect));
    }
}
