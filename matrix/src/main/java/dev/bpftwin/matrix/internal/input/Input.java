package dev.bpftwin.matrix.internal.input;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ReadOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file to check. Objects are read anew for each use, so that a run does not hold them all. Thread-safe. */
public final class Input {
    private static final byte[] ELF_MAGIC = "\u007fELF".getBytes(StandardCharsets.US_ASCII);
    private static final int ELF_HEADER_BYTES = 64;

    private final Path path;
    private final String name;
    private final Workload options;
    private byte @Nullable [] kept;

    private Input(Path path, String name, Workload options) {
        this.path = path;
        this.name = name;
        this.options = options;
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
                distinct.values().stream().collect(Collectors.groupingBy(Input::baseName, Collectors.counting()));
        return distinct.values().stream()
                .map(path -> {
                    boolean unique = uses.getOrDefault(baseName(path), 0L) == 1;
                    String name = unique ? baseName(path) : path.normalize().toString();
                    return new Input(path, name, options.apply(name));
                })
                .toList();
    }

    /** Returns the files of a workload. */
    public static List<Input> of(Workload workload) {
        return of(workload.files(), name -> workload);
    }

    /** Reads {@code FILE} or {@code FILE/PROGRAM}. Nothing can lie within a file, so the two are never confused. */
    public static LoadOptions.Extended extended(Path fileOrProgram, Workload options) {
        Path parent = fileOrProgram.getParent();
        boolean namesProgram = parent != null && Files.isRegularFile(parent);
        Path file = parent != null && namesProgram ? parent : fileOrProgram;
        return new LoadOptions.Extended(
                new Input(file, baseName(file), options).read(),
                namesProgram ? Optional.of(baseName(fileOrProgram)) : Optional.empty());
    }

    private static String baseName(Path path) {
        return path.getFileName() == null ? path.toString() : path.getFileName().toString();
    }

    /** Tells whether a file is an object, C or assembly, rather than other text. A pipe is not looked into. */
    public static boolean holdsPrograms(Path path) {
        if (Stream.of(".o", ".c", ".s", ".asm").anyMatch(suffix -> hasSuffix(path, suffix))) {
            return true;
        }
        return Files.isRegularFile(path) && isElf(header(path));
    }

    private static boolean isElf(byte[] start) {
        return start.length >= ELF_MAGIC.length
                && Arrays.equals(start, 0, ELF_MAGIC.length, ELF_MAGIC, 0, ELF_MAGIC.length);
    }

    private static byte[] header(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(ELF_HEADER_BYTES);
        } catch (IOException e) {
            throw TextFiles.problem(path, e);
        }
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
    public synchronized byte[] bytes() {
        if (kept != null) {
            return kept;
        }
        byte[] bytes = hasSuffix(path, ".c")
                ? new Clang(options.compiler(), options.compilerFlags()).compile(path)
                : TextFiles.bytes(path);
        // Compiling is slow, and a pipe can be read only once.
        if (hasSuffix(path, ".c") || !Files.isRegularFile(path)) {
            kept = bytes;
        }
        return bytes;
    }

    /**
     * Reads the file and applies its presets.
     *
     * @return nothing for an ELF file of another kind, such as a build folder has beside its BPF objects
     * @throws BadInputException if the file cannot be used
     */
    public Optional<ObjectSpec> readIfBpf() {
        // A foreign file may be huge, so it is told by its start.
        byte[] start = Files.isRegularFile(path) && !hasSuffix(path, ".c") ? header(path) : bytes();
        boolean isElf = isElf(start);
        if (isElf && start.length >= ELF_HEADER_BYTES && !ObjectSpec.isObject(start)) {
            return Optional.empty();
        }
        boolean isAssembly = !isElf && (hasSuffix(path, ".s") || hasSuffix(path, ".asm"));
        if (!isElf && !isAssembly) {
            throw new BadInputException(path + ": not a BPF object, and not named as C (.c) or assembly (.s, .asm)");
        }
        ReadOptions reading = new ReadOptions(options.conventions().orElse(Conventions.AUTO), options.settings());
        ObjectSpec spec = isAssembly ? assemble(bytes(), reading) : ObjectSpec.parse(baseName(path), bytes(), reading);
        return Optional.of(options.presets().isEmpty() ? spec : spec.withPresets(options.presets()));
    }

    /** Reads a file that must be for BPF. */
    public ObjectSpec read() {
        return readIfBpf().orElseThrow(() -> new BadInputException(path + ": an ELF file, but not a BPF object"));
    }

    private ObjectSpec assemble(byte[] bytes, ReadOptions reading) {
        try {
            return Assemblies.toBuilder(baseName(path), Assembler.assemble(TextFiles.decode(bytes)))
                    .build(reading);
        } catch (BadInputException e) {
            throw e.in(path);
        }
    }

    private static boolean hasSuffix(Path path, String suffix) {
        return baseName(path).toLowerCase(Locale.ROOT).endsWith(suffix);
    }
}
