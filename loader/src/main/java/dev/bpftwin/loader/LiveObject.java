package dev.bpftwin.loader;

import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.load.Attempt;
import dev.bpftwin.loader.internal.load.ObjectLoad;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.Program;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An object's presence in one kernel. Its programs share its maps. It is thread-safe, and closing it closes every
 * descriptor that it owns.
 *
 * <p>Each method throws {@link IllegalArgumentException} for a name that the object does not have, and {@link
 * IllegalStateException} after {@link #close}. After a {@link KernelUnavailableException} it can only be closed.
 */
public final class LiveObject implements AutoCloseable {
    private final ObjectSpec spec;
    private final ObjectLoad load;
    private final LogRequest log;
    private final Map<String, Descriptor> programs = new HashMap<>();
    /** The programs that {@link #check} accepted, and keeps for their arrays. */
    private final Map<String, Descriptor> elements = new HashMap<>();

    private boolean closed;

    LiveObject(ObjectSpec spec, ObjectLoad load, LogRequest log) {
        this.log = log;
        this.spec = spec;
        this.load = load;
    }

    /** Returns what this object was made from. */
    public ObjectSpec spec() {
        return spec;
    }

    /**
     * Submits a program, first creating the maps that it uses. The result owns the loaded program, unless a program
     * array starts with it: then it stays loaded for {@link #fillProgramArrays}, until this object is closed.
     */
    public ProgramResult check(String programName) {
        return check(programName, log);
    }

    /** Does the same with another log than the options ask for. */
    public synchronized ProgramResult check(String programName, LogRequest otherLog) {
        requireOpen();
        Attempt attempt = load.attempt(programName, otherLog);
        boolean awaited = attempt.verdict() == Verdict.ACCEPTED
                && load.arrayElements().contains(programName)
                && !elements.containsKey(programName);
        if (awaited) {
            elements.put(programName, Objects.requireNonNull(attempt.outcome()).descriptor());
        }
        return new ProgramResult(attempt, !awaited);
    }

    /**
     * Puts each program that has been accepted so far into the program arrays that start with it. Loaders do this last,
     * so a program that the verifier accepts can still keep its object from loading.
     *
     * @return a rejection for each program that an array refused
     */
    public synchronized List<ProgramResult> fillProgramArrays() {
        requireOpen();
        return insertPrograms().stream()
                .map(refusal -> new ProgramResult(refusal, false))
                .toList();
    }

    private List<Attempt> insertPrograms() {
        return spec.programs().stream()
                .map(ProgramSpec::name)
                .filter(load.arrayElements()::contains)
                .flatMap(name -> Optional.ofNullable(programs.getOrDefault(name, elements.get(name)))
                        .flatMap(loaded -> load.insert(name, loaded))
                        .stream())
                .toList();
    }

    /** Creates the maps that no program uses, and remarks on each that is refused. */
    public synchronized List<Remark> checkUnusedMaps() {
        requireOpen();
        boolean strict = spec.model().reading().conventions() != Conventions.AUTO;
        if (strict && !spec.programs().isEmpty()) {
            // Each program has failed with the map already.
            return List.of();
        }
        return load.unusedMapRefusals().stream()
                .map(reason -> strict
                        ? new Remark(Remark.Kind.REFUSAL, reason)
                        : new Remark(
                                Remark.Kind.UNUSED_MAP,
                                reason + "; no program uses it, but a loader that creates every map stops there"))
                .toList();
    }

    /**
     * Returns a program, loading it if need be. This object owns the descriptor.
     *
     * @throws LoadException if it is not accepted
     */
    public synchronized Descriptor program(String name) {
        requireOpen();
        Descriptor program = programs.get(name);
        if (program == null) {
            Attempt attempt = load.attempt(name, log);
            Outcome outcome = attempt.outcome();
            if (outcome == null || outcome.verdict() != Verdict.ACCEPTED) {
                throw new LoadException(spec.name() + ": " + name, attempt);
            }
            program = outcome.descriptor();
            programs.put(name, program);
        }
        return program;
    }

    /**
     * Returns a map, creating it if need be. This object owns the descriptor.
     *
     * @throws LoadException if it cannot be created
     */
    public synchronized Descriptor map(String name) {
        return reporting(() -> load.map(name));
    }

    /** Returns the struct_ops maps that are created and name a program. */
    public synchronized List<String> structOpsMaps(String programName) {
        return reporting(() -> load.structOpsMaps(programName));
    }

    /**
     * Returns the value that registers a struct_ops map when it is written to key 0, loading its programs if need be.
     *
     * @throws LoadException if the table does not suit this kernel, or one of its programs is not accepted
     */
    public synchronized byte[] structOpsValue(String mapName) {
        return reporting(() -> load.structOpsValue(mapName, this::program));
    }

    /**
     * Links a program as this kernel would get it, with CO-RE accesses relocated and {@code .kconfig} filled in, but
     * with its maps and the kernel's symbols still named.
     *
     * @throws LoadException if it cannot be linked or relocated
     */
    public synchronized LinkedProgram link(String programName) {
        return reporting(() -> {
            Program program = spec.model().program(programName);
            LinkedCode code = load.link(program);
            return new LinkedProgram(load.adapt(program.spec()), code, load.symbolic(code));
        });
    }

    synchronized void loadAll() {
        spec.maps().stream().filter(MapSpec::autocreate).forEach(map -> map(map.name()));
        spec.programs().stream().filter(load::isWanted).forEach(program -> program(program.name()));
        load.arrayElements().forEach(this::program);
        List<Attempt> refused = insertPrograms();
        if (!refused.isEmpty()) {
            throw new LoadException(spec.name(), refused.get(0));
        }
    }

    private <T> T reporting(Supplier<T> action) {
        requireOpen();
        try {
            return Failure.catchingBadInput(action);
        } catch (Failure failure) {
            throw new LoadException(spec.name(), failure);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException(spec.name() + " is closed");
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            programs.values().forEach(Descriptor::close);
            elements.values().forEach(Descriptor::close);
            load.close();
        }
    }
}
