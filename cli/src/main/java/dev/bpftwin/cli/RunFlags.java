package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.input.TypesFile;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.text.Console;
import dev.bpftwin.matrix.internal.text.TextFiles;
import dev.bpftwin.matrix.internal.veristat.Filters;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that loads programs. */
final class RunFlags {
    @Spec(Spec.Target.MIXEE)
    @SuppressWarnings("NullAway.Init")
    CommandSpec command;

    @Option(
            names = {"-f", "--filter"},
            paramLabel = "FILTER",
            description = "Take only these programs: GLOB, FILE/PROGRAM, !FILTER to leave out, or @file.")
    List<String> filters = new ArrayList<>();

    @Option(
            names = {"-G", "--set-global-vars"},
            paramLabel = "PRESET",
            description = "Set a global variable before the load, as in 'limits.ports[2] = 80', or @file.")
    List<String> presets = new ArrayList<>();

    @Option(
            names = {"-t", "--test-states"},
            description = "Keep a state at every pruning point (BPF_F_TEST_STATE_FREQ).")
    boolean testStates;

    @Option(
            names = {"-r", "--test-reg-invariants"},
            description = "Reject on a broken register invariant (BPF_F_TEST_REG_INVARIANTS).")
    boolean testInvariants;

    @Option(names = "--strict-alignment", description = "Load with BPF_F_STRICT_ALIGNMENT.")
    boolean strictAlignment;

    @Option(names = "--caps", paramLabel = "CAPS", description = "Load with just these: all, none, or bpf,perfmon,...")
    @Nullable
    String capabilities;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The deadline of each load (default: 120).")
    @Nullable
    Double timeout;

    @Option(
            names = "--btf",
            paramLabel = "FILE",
            description = "Relocate CO-RE accesses against this raw BTF or kernel image.")
    @Nullable
    Path btf;

    @Option(names = "--kconfig", paramLabel = "FILE", description = "Take __kconfig variables from this config.")
    @Nullable
    Path kconfig;

    @Option(names = "--clang", paramLabel = "COMMAND", description = "The compiler of .c files.")
    @Nullable
    String clang;

    @Option(names = "--cflag", paramLabel = "FLAG", description = "A flag for the compiler, as in --cflag=-Iinclude.")
    List<String> compilerFlags = new ArrayList<>();

    @Option(names = "--cache", paramLabel = "DIR", description = "The folder of pulled kernels.")
    @Nullable
    Path cache;

    @Option(names = "--mirror", paramLabel = "URL", description = "The Debian mirror (default: apt's).")
    @Nullable
    URI mirror;

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Objects at once on a target (default: one for each core, but one VM).")
    int jobs;

    @Option(
            names = {"-q", "--quiet"},
            description = "Show no progress.")
    boolean quiet;

    private @Nullable Console console;

    Console console() {
        if (console == null) {
            CommandLine line = command.commandLine();
            console = new Console(line.getOut(), line.getErr(), !quiet && Boolean.getBoolean("bpftwin.terminal"));
        }
        return console;
    }

    TargetOptions targetOptions() {
        TargetOptions options = TargetOptions.defaults();
        if (timeout != null) {
            options = options.withTimeout(Duration.ofMillis((long) Math.ceil(timeout * 1000)));
        }
        if (capabilities != null) {
            options = options.withCapabilities(TargetOptions.parseCapabilities(capabilities));
        }
        if (cache != null) {
            options = options.withCache(cache);
        }
        if (mirror != null) {
            options = options.withMirror(mirror);
        }
        return quiet ? options : options.withProgress(console()::note);
    }

    Target target(String name) {
        return Target.parse(name, targetOptions());
    }

    List<Target> targets(List<String> names) {
        return TextFiles.expand(names).stream().map(this::target).toList();
    }

    RunOptions runOptions() {
        requireAtLeast(0, jobs, "--jobs");
        int flags = (testStates ? ProgramLoad.TEST_STATE_FREQ : 0)
                | (testInvariants ? ProgramLoad.TEST_REG_INVARIANTS : 0)
                | (strictAlignment ? ProgramLoad.STRICT_ALIGNMENT : 0);
        LoadOptions load = LoadOptions.builder()
                .veristatFixups(true)
                .programFlags(flags)
                .targetBtf(btf == null ? null : TypesFile.read(btf, targetOptions()))
                .kernelConfig(kconfig == null ? null : KernelConfig.parse(TextFiles.read(kconfig)))
                .build();
        return new RunOptions(load, targetOptions().timeout(), jobs);
    }

    /** Returns the given options that change what a verifier says of the same instructions. */
    List<String> verifierFlags() {
        List<String> words = new ArrayList<>(capabilities == null ? List.of() : List.of("--caps", capabilities));
        words.addAll(testStates ? List.of("-t") : List.of());
        words.addAll(testInvariants ? List.of("-r") : List.of());
        words.addAll(strictAlignment ? List.of("--strict-alignment") : List.of());
        return words;
    }

    /** Returns a text that differs between runs whose options could give an object different results. */
    String fingerprint() {
        return verifierFlags() + checksum(btf) + checksum(kconfig);
    }

    private static String checksum(@Nullable Path file) {
        return file == null ? " -" : " " + UUID.nameUUIDFromBytes(TextFiles.bytes(file));
    }

    Filters filters() {
        return Filters.parse(TextFiles.expand(filters));
    }

    List<Preset> presets() {
        return TextFiles.expand(presets).stream().map(Preset::parse).toList();
    }

    Clang clang() {
        return new Clang(Optional.ofNullable(clang), compilerFlags);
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
        if (paths.isEmpty()) {
            throw new BadInputException("no file to check was given");
        }
        List<Preset> parsed = presets();
        return new Workload(Input.of(paths, _ -> parsed, clang()), chosen);
    }

    static void requireAtLeast(long least, long value, String option) {
        if (value < least) {
            throw new BadInputException(option + " must be " + least + " or more");
        }
    }

    static int logLevel(int level) {
        if (level < 0 || level > 15) {
            throw new BadInputException("the log level must be 0, 1 or 2, with 4 and 8 added if you wish");
        }
        return level;
    }
}
