package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.loader.Setting;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.text.TextFiles;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The files of a run, and which of their programs are wanted. */
public final class Inputs {
    private final List<Input> files;
    private final ProgramFilter filter;
    private final Remarks remarks;
    private final Set<Input> unread = ConcurrentHashMap.newKeySet();
    private final Set<Setting> matched = ConcurrentHashMap.newKeySet();

    public Inputs(List<Input> files, ProgramFilter filter, Remarks remarks) {
        this.files = files;
        this.filter = filter;
        this.remarks = remarks;
        unread.addAll(files);
    }

    public List<Input> files() {
        return files;
    }

    public Remarks remarks() {
        return remarks;
    }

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
                remarks.caveat(input.name() + ": skipped, as it is not a BPF object");
            }
            Optional<Item> item = spec.map(object -> item(input, object));
            noteRead(input);
            return item;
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
        noteRead(item.input());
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
        matched.addAll(spec.settings());
        input.options()
                .loadOptions()
                .extended()
                .ifPresent(target -> matched.addAll(target.object().settings()));
        Item item = new Item(input, spec, programs);
        if (!programs.isEmpty() || spec.programs().isEmpty()) {
            remarkOn(item);
        }
        return item;
    }

    private void remarkOn(Item item) {
        for (Remark remark : item.spec().remarks()) {
            switch (remark.kind()) {
                case CONVENTION -> remarks.remark(item.name() + ": " + remark);
                // The results themselves give the reason.
                case REFUSAL -> {}
                default -> remarks.caveat(item.name() + ": " + remark);
            }
        }
        if (item.spec().programs().isEmpty()
                && item.spec().remarks().stream().noneMatch(remark -> remark.kind() == Remark.Kind.UNCHECKED)) {
            remarks.caveat(item.name() + ": has no code");
        }
    }

    /** Once every file has been read, a setting that matched in none of them must be a mistake. */
    private void noteRead(Input input) {
        if (unread.remove(input) && unread.isEmpty()) {
            files.stream()
                    .flatMap(file -> file.options().settings().stream())
                    .filter(setting -> !matched.contains(setting))
                    .forEach(setting -> remarks.problem(new BadInputException(setting + " matches nothing")));
        }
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
