package dev.bpftwin.cli;

import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.Setting;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.grid.MatrixFile;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of every command that loads programs. */
final class RunFlags {
    private final Syntax syntax;
    private final Supplier<List<String>> filters;
    private final Supplier<List<String>> presets;
    private final Supplier<Optional<String>> loader;
    private final Supplier<List<String>> sections;
    private final Supplier<List<String>> maps;
    private final Supplier<Optional<Path>> freplace;
    private final Supplier<Boolean> testStates;
    private final Supplier<Boolean> testInvariants;
    private final Supplier<Boolean> strictAlignment;
    private final Supplier<Optional<String>> capabilities;
    private final Supplier<Optional<String>> lockdown;
    private final Supplier<Boolean> attach;
    private final Supplier<Optional<Double>> timeout;
    private final Supplier<Optional<Path>> btf;
    private final Supplier<Optional<Path>> kconfig;
    private final Supplier<Optional<String>> clang;
    private final Supplier<List<String>> compilerFlags;
    private final CacheFlags cache;

    private final Supplier<Integer> jobs;
    private final Supplier<Boolean> quiet;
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
        loader = syntax.optional(
                "--loader",
                "LOADER",
                String.class,
                "Whose conventions the objects follow: auto (default), libbpf, cilium, aya or iproute2. A named one is strict.");
        sections = syntax.repeated(
                "--section",
                "GLOB=SECTION",
                String.class,
                "Load the programs or sections that match as if they stood in that section, or @file.");
        maps = syntax.repeated(
                "--map",
                "NAME.FIELD=VALUE",
                String.class,
                "Change a map before it is made, as in 'events.max_entries=4096', or @file.");
        freplace = syntax.optional(
                "--freplace", "FILE[/PROGRAM]", Path.class, "The program that extensions replace a function of.");
        testStates = syntax.flag("-t --test-states", "Keep a state at every pruning point (BPF_F_TEST_STATE_FREQ).");
        testInvariants = syntax.flag(
                "-r --test-reg-invariants", "Reject on a broken register invariant (BPF_F_TEST_REG_INVARIANTS).");
        strictAlignment = syntax.flag("--strict-alignment", "Load with BPF_F_STRICT_ALIGNMENT.");
        capabilities =
                syntax.optional("--caps", "CAPS", String.class, "Load with just these: all, none, or bpf,perfmon,...");
        lockdown = syntax.optional(
                "--lockdown", "LEVEL", String.class, "Lock a VM or a model down: integrity or confidentiality.");
        attach = syntax.flag("--attach", "In a VM, also attach each program where its section says.");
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

    TargetOptions targetOptions() {
        return targetOptions(cache.options());
    }

    /** Returns the options of targets, where those that are given override a matrix file's. */
    TargetOptions targetOptions(MatrixFile file) {
        return targetOptions(file.applyTo(cache.options()));
    }

    private TargetOptions targetOptions(TargetOptions defaults) {
        TargetOptions options = timeout.get()
                .map(seconds -> Duration.ofMillis((long) Math.ceil(seconds * 1000)))
                .map(defaults::withTimeout)
                .orElse(defaults);
        options = capabilities
                .get()
                .map(TargetOptions::parseCapabilities)
                .map(options::withCapabilities)
                .orElse(options);
        options = lockdown.get().map(Lockdown::parse).map(options::withLockdown).orElse(options);
        options = attach.get() ? options.withAttach(true) : options;
        return quiet() ? options : options.withProgress(console()::remark);
    }

    Target target(String name) {
        return Target.parse(name, targetOptions());
    }

    List<Target> targets(List<String> names) {
        return Lists.targetNames(names).stream().map(this::target).toList();
    }

    List<String> filters() {
        return Lists.expand(filters.get());
    }

    /** Returns the files with the filters, which must be of names. */
    Workload workload(List<String> files) {
        return workload(files, ProgramFilter.parse(filters()));
    }

    Workload workload(List<String> files, ProgramFilter filter) {
        requireAtLeast(0, jobs.get(), "--jobs");
        Workload.Builder workload = Workload.builder()
                .files(Lists.paths(files))
                .filter(filter)
                .presets(Lists.expand(presets.get()).stream().map(Preset::parse).toList())
                .settings(Stream.concat(
                                Lists.expand(sections.get()).stream().map(Setting::section),
                                Lists.expand(maps.get()).stream().map(Setting::map))
                        .toList())
                .compilerFlags(compilerFlags.get())
                .loadOptions(this::loadOptions)
                .jobs(jobs.get())
                .listener(console());
        clang.get().ifPresent(workload::compiler);
        loader.get().map(Conventions::parse).ifPresent(workload::conventions);
        freplace.get().ifPresent(workload::freplace);
        return workload.build();
    }

    private LoadOptions.Builder loadOptions(LoadOptions.Builder load) {
        int flags = (testStates.get() ? ProgramLoad.TEST_STATE_FREQ : 0)
                | (testInvariants.get() ? ProgramLoad.TEST_REG_INVARIANTS : 0)
                | (strictAlignment.get() ? ProgramLoad.STRICT_ALIGNMENT : 0);
        return load.programFlags(flags)
                .targetBtf(btf.get()
                        .map(file -> new KernelCache(targetOptions()).typesIn(file))
                        .orElse(null))
                .kernelConfig(kconfig.get()
                        .map(TextFiles::read)
                        .map(KernelConfig::parse)
                        .orElse(null));
    }

    static void requireAtLeast(long least, long value, String option) {
        Command.refuseIf(value < least, option + " must be " + least + " or more");
    }
}
