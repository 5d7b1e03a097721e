package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.veristat.Filters;
import dev.bpftwin.text.TextFiles;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The files of a run, and which of their programs are wanted. */
public record Workload(List<Input> inputs, Filters filters) {
    /** A file that has been read, with the names of its wanted programs in the order that they load in. */
    public record Item(Input input, ObjectSpec spec, List<String> programs) {
        /** Returns the name in reports. */
        public String name() {
            return input.name();
        }
    }

    /** Reads a file. One that is filtered out, or cannot be used, gives nothing; the console is told of the latter. */
    public Optional<Item> read(Input input, Console console) {
        if (!filters.mayWant(input.name())) {
            return Optional.empty();
        }
        try {
            Optional<ObjectSpec> spec = inputs.size() == 1 ? Optional.of(input.read()) : input.readIfBpf();
            if (spec.isEmpty()) {
                console.noteOnce(input.path() + ": skipped, as it is not a BPF object");
            }
            return spec.map(object -> item(input, object));
        } catch (BadInputException e) {
            console.problem(e);
        } catch (RuntimeException e) {
            console.problem(new BadInputException(Faults.describe(e), e).in(input.path()));
        } catch (OutOfMemoryError e) {
            // What was made of the file is garbage by now, so the other files can go on.
            console.problem(TextFiles.tooLargeForHeap(input.path()));
        }
        return Optional.empty();
    }

    /**
     * Reads the one file of a command that takes just one.
     *
     * @throws BadInputException if it cannot be used, or none of its programs is wanted
     */
    public Item only() {
        Item item = item(inputs.get(0), inputs.get(0).read());
        if (item.programs().isEmpty()) {
            throw new BadInputException(item.input().path()
                    + (item.spec().programs().isEmpty() ? ": has no programs" : ": no program passes the filters"));
        }
        return item;
    }

    private Item item(Input input, ObjectSpec spec) {
        List<String> programs = spec.programs().stream()
                .map(ProgramSpec::name)
                .filter(program -> filters.wants(input.name(), program))
                .toList();
        return new Item(input, spec, programs);
    }

    /** Works on each file that can be read, showing progress, and returns the results in the files' order. */
    public <R> List<R> map(int threads, Console console, Function<Item, R> work) {
        AtomicInteger done = new AtomicInteger();
        List<Optional<R>> results = Parallel.map(inputs, threads, input -> {
            Optional<R> result = read(input, console).map(work);
            console.progress(done.incrementAndGet(), inputs.size(), input.name());
            return result;
        });
        console.endProgress();
        return results.stream().flatMap(Optional::stream).toList();
    }
}
