package dev.bpftwin.cli;

import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.input.TypesFile;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.veristat.Filters;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The options of every command that loads programs. */
final class RunFlags {
    private final Syntax syntax;
    private final Supplier<List<String>> filters;
    private final Supplier<List<String>> presets;
    private final Supplier<Boolean> testStates;
    private final Supplier<Boolean> testInvariants;
    private final Supplier<Boolean> strictAlignment;
    private final Supplier<Optional<String>> capabilities;
    private final Supplier<Optional<Double>> timeout;
    private final Supplier<Optional<Path>> btf;
    private final Supplier<Optional<Path>> kconfig;
    private final Supplier<Optional<String>> clang;
    private final Supplier<List<String>> compilerFlags;
    private final CacheFlags cache;

    private final Supplier<Integer> jobs;
    private final Supplier<Boolean> quiet;
    private Optional<String> defaultCapabilities = Optional.empty();
    private @Nullable Console console;

    RunFlags(Syntax syntax) {
        this.syntax = syntax;
        filters = syntax.repeated(
                "-f --filter",
                "FILTER",
                String.class,
                "Take only these programs: GLOB, FILE/PROGRAM, !FILTER to leave out, or @file.");
        presets = syntax.repeated(
                "-G --set-global-vars",
                "PRESET",
                String.class,
                "Set a global variable before the load, as in 'limits.ports[2] = 80', or @file.");
        testStates = syntax.flag("-t --test-states", "Keep a state at every pruning point (BPF_F_TEST_STATE_FREQ).");
        testInvariants = syntax.flag(
                "-r --test-reg-invariants", "Reject on a broken register invariant (BPF_F_TEST_REG_INVARIANTS).");
        strictAlignment = syntax.flag("--strict-alignment", "Load with BPF_F_STRICT_ALIGNMENT.");
        capabilities =
                syntax.optional("--caps", "CAPS", String.class, "Load with just these: all, none, or bpf,perfmon,...");
        timeout = syntax.optional("--timeout", "SECONDS", Double.class, "The deadline of each load (default: 120).");
        btf = syntax.optional(
                "--btf", "FILE", Path.class, "Relocate CO-RE accesses against this raw BTF or kernel image.");
        kconfig = syntax.optional("--kconfig", "FILE", Path.class, "Take __kconfig variables from this config.");
        clang = syntax.optional("--clang", "COMMAND", String.class, "The compiler of .c files.");
        compilerFlags =
                syntax.repeated("--cflag", "FLAG", String.class, "A flag for the compiler, as in --cflag=-Iinclude.");
        cache = new CacheFlags(syntax);
        jobs = syntax.option(
                "-j --jobs",
                "N",
                Integer.class,
                0,
                "Objects at once on a target (default: one for each core, but one VM).");
        quiet = syntax.flag("-q --quiet", "Show no progress.");
    }

    Console console() {
        if (console == null) {
            console = new Console(syntax.out(), syntax.err(), !quiet.get() && Boolean.getBoolean("bpftwin.terminal"));
        }
        return console;
    }

    boolean quiet() {
        return quiet.get();
    }

    /** Sets the capabilities that hold without {@code --caps}. */
    void defaultCapabilities(Optional<String> names) {
        defaultCapabilities = names;
    }

    private Optional<String> capabilities() {
        return capabilities.get().or(() -> defaultCapabilities);
    }

    TargetOptions targetOptions() {
        TargetOptions options = cache.options();
        options = timeout.get()
                .map(seconds -> Duration.ofMillis((long) Math.ceil(seconds * 1000)))
                .map(options::withTimeout)
                .orElse(options);
        options = capabilities()
                .map(TargetOptions::parseCapabilities)
                .map(options::withCapabilities)
                .orElse(options);
        return quiet() ? options : options.withProgress(console()::note);
    }

    Target target(String name) {
        return Target.parse(name, targetOptions());
    }

    List<Target> targets(List<String> names) {
        return TextFiles.expand(names).stream().map(this::target).toList();
    }

    RunOptions runOptions() {
        requireAtLeast(0, jobs.get(), "--jobs");
        int flags = (testStates.get() ? ProgramLoad.TEST_STATE_FREQ : 0)
                | (testInvariants.get() ? ProgramLoad.TEST_REG_INVARIANTS : 0)
                | (strictAlignment.get() ? ProgramLoad.STRICT_ALIGNMENT : 0);
        LoadOptions load = LoadOptions.builder()
                .veristatFixups(true)
                .programFlags(flags)
                .targetBtf(btf.get()
                        .map(file -> TypesFile.read(file, targetOptions()))
                        .orElse(null))
                .kernelConfig(kconfig.get()
                        .map(TextFiles::read)
                        .map(KernelConfig::parse)
                        .orElse(null))
                .build();
        return new RunOptions(load, targetOptions().timeout(), jobs.get());
    }

    /** Returns the given options that change what a verifier says of the same instructions. */
    List<String> verifierFlags() {
        List<String> words = new ArrayList<>();
        capabilities().ifPresent(names -> words.addAll(List.of("--caps", names)));
        words.addAll(testStates.get() ? List.of("-t") : List.of());
        words.addAll(testInvariants.get() ? List.of("-r") : List.of());
        words.addAll(strictAlignment.get() ? List.of("--strict-alignment") : List.of());
        return words;
    }

    /** Returns a text that differs between runs whose options could give an object different results. */
    String fingerprint() {
        return verifierFlags() + checksum(btf.get()) + checksum(kconfig.get());
    }

    private static String checksum(Optional<Path> file) {
        return file.map(path -> " " + UUID.nameUUIDFromBytes(TextFiles.bytes(path)))
                .orElse(" -");
    }

    List<String> filterTexts() {
        return TextFiles.expand(filters.get());
    }

    Filters filters() {
        return Filters.parse(filterTexts());
    }

    List<Preset> presets() {
        return TextFiles.expand(presets.get()).stream().map(Preset::parse).toList();
    }

    Clang clang() {
        return new Clang(clang.get(), compilerFlags.get());
    }

    static List<Path> paths(List<String> files) {
        return TextFiles.expand(files).stream().map(Path::of).toList();
    }

    /** Returns the files with the filters, which must be of names. */
    Workload workload(List<String> files) {
        return workload(files, filters().namesOnly());
    }

    Workload workload(List<String> files, Filters chosen) {
        List<Path> paths = paths(files);
        Command.refuseIf(paths.isEmpty(), "no file to check was given");
        List<Preset> parsed = presets();
        return new Workload(Input.of(paths, _ -> parsed, clang()), chosen);
    }

    static void requireAtLeast(long least, long value, String option) {
        Command.refuseIf(value < least, option + " must be " + least + " or more");
    }

    static int logLevel(int level) {
        Command.refuseIf(level < 0 || level > 15, "the log level must be 0, 1 or 2, with 4 and 8 added if you wish");
        return level;
    }
}
