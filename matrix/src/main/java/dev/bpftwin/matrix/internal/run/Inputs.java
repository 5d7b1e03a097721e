package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.text.TextFiles;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The files of a run, and which of their programs are wanted. */
public record Inputs(List<Input> files, ProgramFilter filter, Remarks remarks) {
    /** Takes the files of a workload, which must have some. */
    public static Inputs of(Workload workload) {
        if (workload.files().isEmpty()) {
            throw new BadInputException("no file to check was given");
        }
        return new Inputs(Input.of(workload), workload.filter(), new Remarks(workload.listener()));
    }

    /** A file that has been read, with the names of its wanted programs in the order that they load in. */
    public record Item(Input input, ObjectSpec spec, List<String> programs) {
        /** Returns the name in reports. */
        public String name() {
            return input.name();
        }
    }

    /** Reads a file. One that is filtered out, or cannot be used, gives nothing; the listener is told of the latter. */
    public Optional<Item> read(Input input) {
        if (!filter.mayWant(input.name())) {
            return Optional.empty();
        }
        try {
            Optional<ObjectSpec> spec = files.size() == 1 ? Optional.of(input.read()) : input.readIfBpf();
            if (spec.isEmpty()) {
                remarks.remark(input.path() + ": skipped, as it is not a BPF object");
            }
            return spec.map(object -> item(input, object));
        } catch (BadInputException e) {
            remarks.problem(e);
        } catch (RuntimeException e) {
            remarks.problem(new BadInputException(Faults.describe(e), e).in(input.path()));
        } catch (OutOfMemoryError e) {
            // What was made of the file is garbage by now, so the other files can go on.
            remarks.problem(TextFiles.tooLargeForHeap(input.path()));
        }
        return Optional.empty();
    }

    /**
     * Reads the one file of a command that takes just one.
     *
     * @throws BadInputException if it cannot be used, or none of its programs is wanted
     */
    public Item only() {
        if (files.size() != 1) {
            throw new BadInputException("give one file, not " + files.size());
        }
        Item item = item(files.get(0), files.get(0).read());
        if (item.programs().isEmpty()) {
            throw new BadInputException(item.input().path()
                    + (item.spec().programs().isEmpty() ? ": has no programs" : ": no program passes the filters"));
        }
        return item;
    }

    private Item item(Input input, ObjectSpec spec) {
        List<String> programs = spec.programs().stream()
                .map(ProgramSpec::name)
                .filter(program -> filter.wants(new Result.Name(input.name(), program)))
                .toList();
        return new Item(input, spec, programs);
    }

    /** Works on each file that can be read, showing progress, and returns the results in the files' order. */
    public <R> List<R> map(int threads, Function<Item, R> work) {
        AtomicInteger done = new AtomicInteger();
        List<Optional<R>> results = Parallel.map(files, threads, input -> {
            Optional<R> result = read(input).map(work);
            remarks.progress(done.incrementAndGet(), files.size(), input.name());
            return result;
        });
        return results.stream().flatMap(Optional::stream).toList();
    }
}
