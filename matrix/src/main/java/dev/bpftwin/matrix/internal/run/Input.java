package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.input.ProgramFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One file of a run, with its name and its options. Thread-safe. */
public final class Input {
    private final Path path;
    private final String name;
    private final Workload options;
    private final ProgramFile file;

    private Input(Path path, String name, Workload options) {
        this.path = path;
        this.name = name;
        this.options = options;
        file = new ProgramFile(path, new Clang(options.compiler(), options.compilerFlags()));
    }

    /**
     * Returns the files in order, each once. A file goes by its base name, as in veristat, unless another has the same.
     *
     * @param options gives the options of a file, by its name
     */
    public static List<Input> of(List<Path> paths, Function<String, Workload> options) {
        Map<Path, Path> distinct = new LinkedHashMap<>();
        paths.forEach(path -> distinct.putIfAbsent(path.toAbsolutePath().normalize(), path));
        Map<String, Long> uses =
                distinct.values().stream().collect(Collectors.groupingBy(ProgramFile::baseName, Collectors.counting()));
        return distinct.values().stream()
                .map(path -> {
                    boolean unique = uses.getOrDefault(ProgramFile.baseName(path), 0L) == 1;
                    String name = unique
                            ? ProgramFile.baseName(path)
                            : path.normalize().toString();
                    return new Input(path, name, options.apply(name));
                })
                .toList();
    }

    /** Returns the files of a workload. */
    public static List<Input> of(Workload workload) {
        return of(workload.files(), name -> workload);
    }

    public Path path() {
        return path;
    }

    /** Returns the name in reports. */
    public String name() {
        return name;
    }

    /** Returns how this file is read and loaded, which a matrix file may set for it alone. */
    public Workload options() {
        return options;
    }

    /** Returns the file's contents or, for C, the compiled object. */
    public byte[] bytes() {
        return file.bytes();
    }

    /** Reads the file as {@link ProgramFile#readIfBpf} does, and applies its presets. */
    public Optional<ObjectSpec> readIfBpf() {
        return file.readIfBpf(options.readOptions()).map(this::withPresets);
    }

    /** Reads a file that must be for BPF. */
    public ObjectSpec read() {
        return withPresets(file.read(options.readOptions()));
    }

    private ObjectSpec withPresets(ObjectSpec spec) {
        return options.presets().isEmpty() ? spec : spec.withPresets(options.presets());
    }
}
