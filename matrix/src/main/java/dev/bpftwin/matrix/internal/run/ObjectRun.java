package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LinkedProgram;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.internal.attach.Attachment;
import dev.bpftwin.matrix.internal.attach.TrialAttacher;
import dev.bpftwin.matrix.internal.run.Session.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One object on one target. Its programs share its maps, so they are checked one after another. */
public final class ObjectRun implements AutoCloseable {
    private final Session session;
    private final String fileName;
    private final ObjectSpec spec;
    private final LoadOptions options;
    private final Conventions conventions;
    private final Set<String> bodiesOnly = new ConcurrentSkipListSet<>();
    private @Nullable Placed placed;

    private record Placed(Connection connection, LiveObject object, Optional<TrialAttacher> attacher) {}

    ObjectRun(Session session, String fileName, ObjectSpec spec, LoadOptions options, Conventions conventions) {
        this.session = session;
        this.fileName = fileName;
        this.spec = spec;
        this.options = options;
        this.conventions = conventions;
    }

    /** Checks a program with its whole log at a level, and the statistics that every result needs. */
    public Checked check(String program, int level) {
        return check(program, LogRequest.level(level | LogRequest.STATISTICS));
    }

    /** Loads a program and unloads it. If the kernel is lost, that is the result, and the next gets a new kernel. */
    public Checked check(String program, LogRequest log) {
        return guarded(program, here -> load(here, program, log), Function.identity());
    }

    /** Does some work on the kernel within the deadline, or else says of a program why there is no answer. */
    private <T> T guarded(String program, Function<Placed, T> work, Function<Checked, T> withoutAnswer) {
        try {
            Placed here = place();
            return session.isInProcess()
                    ? Deadline.run(session.target().options().timeout(), () -> work.apply(here))
                    : work.apply(here);
        } catch (KernelUnavailableException e) {
            abandon();
            return withoutAnswer.apply(unanswered(program, e));
        } catch (RuntimeException e) {
            // A fault of ours on one program must not cost the results of all the others.
            abandon();
            return withoutAnswer.apply(unanswered(program, Answer.UNDECIDED, Faults.describe(e)));
        }
    }

    private Checked unanswered(String program, KernelUnavailableException cause) {
        return unanswered(
                program, cause.timedOut() ? Answer.TIMEOUT : Answer.UNAVAILABLE, String.valueOf(cause.getMessage()));
    }

    private Checked unanswered(String program, Answer answer, String reason) {
        Result.Builder result = session.result(fileName, program).answer(answer).set(Column.REASON, reason);
        spec.program(program).ifPresent(declared -> Measurements.addTypes(result, declared));
        return new Checked(result.build(), Optional.empty());
    }

    /**
     * Does what a loader does after the programs: fills the program arrays, and creates the maps that none uses. It
     * also remarks on what the checks so far have left out.
     */
    public WholeObject finish(Remarks remarks) {
        if (!bodiesOnly.isEmpty()) {
            remarks.caveat(fileName + ": only the body of " + String.join(", ", bodiesOnly)
                    + " was checked; --freplace FILE names the program that an extension goes into");
        }
        // A kernel that was lost has left a result without an answer already.
        if (placed == null && !spec.programs().isEmpty()) {
            return new WholeObject(List.of(), Optional.empty());
        }
        return guarded(
                WholeObject.NO_PROGRAM,
                here -> finish(here, remarks),
                lost -> new WholeObject(List.of(), Optional.of(lost.result())));
    }

    private WholeObject finish(Placed here, Remarks remarks) {
        List<Checked> refused = new ArrayList<>();
        for (ProgramResult refusal : here.object().fillProgramArrays()) {
            Result.Builder result = session.result(fileName, refusal.program().name());
            refused.add(Measurements.of(refusal, Optional.empty(), LogRequest.NONE, here.connection().kernel, result));
        }
        List<Remark> found = new ArrayList<>(spec.remarks());
        for (Remark unusedMap : here.object().checkUnusedMaps()) {
            remarks.caveat(fileName + " on " + session.target().name() + ": " + unusedMap);
            found.add(unusedMap);
        }
        return new WholeObject(refused, spec.programs().isEmpty() ? withoutPrograms(found) : Optional.empty());
    }

    private Optional<Result> withoutPrograms(List<Remark> found) {
        return ofFile(found, Remark.Kind.REFUSAL, Answer.FAILURE)
                .or(() -> ofFile(found, Remark.Kind.UNCHECKED, Answer.UNDECIDED));
    }

    private Optional<Result> ofFile(List<Remark> found, Remark.Kind kind, Answer answer) {
        return found.stream()
                .filter(remark -> remark.kind() == kind)
                .findFirst()
                .map(remark -> unanswered(WholeObject.NO_PROGRAM, answer, remark.text())
                        .result());
    }

    /** Returns a program as this kernel would get it. */
    public LinkedProgram link(String program) {
        return place().object().link(program);
    }

    private Checked load(Placed here, String program, LogRequest log) {
        try (ProgramResult loaded = here.object().check(program, log)) {
            if (spec.program(program).orElseThrow().type() == ProgramType.EXT
                    && loaded.program().type() != ProgramType.EXT) {
                bodiesOnly.add(program);
            }
            Optional<Attachment> attachment = here.attacher()
                    .filter(unused -> loaded.verdict() == Verdict.ACCEPTED)
                    .map(attacher -> attacher.attach(loaded));
            attachment
                    .filter(Attachment::stopsProgram)
                    .ifPresent(end -> loaded.stopAtAttach(end.errno(), end.reason()));
            return Measurements.of(
                    loaded, attachment, log, here.connection().kernel, session.result(fileName, program));
        }
    }

    private Placed place() {
        if (placed == null) {
            Connection connection = session.borrow();
            LiveObject object = open(connection);
            boolean attaches = session.target().options().attaches();
            placed = new Placed(
                    connection,
                    object,
                    attaches
                            ? Optional.of(new TrialAttacher(connection.kernel, object, conventions))
                            : Optional.empty());
        }
        return placed;
    }

    /** A VM can be lost as it loads the object's modules. */
    private LiveObject open(Connection connection) {
        try {
            return connection.loader.open(spec, options);
        } catch (RuntimeException e) {
            session.discard(connection);
            throw e;
        }
    }

    private void abandon() {
        Placed lost = placed;
        placed = null;
        if (lost != null) {
            session.discard(lost.connection());
            // A load that passed its deadline may still hold the object.
            Deadline.inBackground(lost.object()::close);
        }
    }

    @Override
    public void close() {
        if (placed != null) {
            try {
                placed.object().close();
                session.giveBack(placed.connection());
                placed = null;
            } catch (KernelUnavailableException e) {
                abandon();
            }
        }
    }
}
