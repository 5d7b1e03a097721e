package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A kernel's release, config, types and symbols, in the parts of a twin. */
final class StoredFacts implements KernelFacts {
    private static final String CONFIG = "config";
    private static final String TYPES = "btf/vmlinux";
    private static final String SYMBOLS = "symbols";

    /** The options that may name a machine, a file of the builder's, or an address. No rule reads them. */
    private static final Pattern PRIVATE_OPTION =
            Pattern.compile("CONFIG_\\w*(HOSTNAME|CMDLINE|_KEYS?|_SOURCE|_FILE|_DIR|_SALT)=\".*|.*=0x\\p{XDigit}{16}");

    private final String release;
    private final KernelVersion version;
    private final String architecture;
    private final int cpus;
    private final Lockdown lockdown;
    private final Optional<KernelConfig> config;
    private final Optional<Btf> btf;
    private final Optional<KernelSymbols> symbols;
    private final StoredModules modules;
    private final Lazy<List<ModuleBtf>> loaded;

    StoredFacts(Map<String, byte[]> parts) {
        Fields header = TwinFile.fields(parts, TwinFile.HEADER);
        release = header.get("release");
        version = version(header.get("version"));
        architecture = header.get("architecture");
        cpus = Math.max(1, header.number("possible CPUs"));
        lockdown = Lockdown.parse(header.get("lockdown"));
        config = Optional.ofNullable(parts.get(CONFIG)).map(Fields::text).map(KernelConfig::parse);
        btf = Optional.ofNullable(parts.get(TYPES)).map(Btf::parse);
        symbols = Optional.ofNullable(parts.get(SYMBOLS)).map(StoredSymbols::new);
        modules = new StoredModules(parts, btf);
        loaded = new Lazy<>(modules::loaded);
    }

    private static KernelVersion version(String text) {
        try {
            return KernelVersion.parse(text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the twin is damaged: its version is not one", e);
        }
    }

    static Fields describe(KernelFacts kernel, Fields header) {
        return header.put("release", kernel.release())
                .put("version", kernel.version())
                .put("architecture", kernel.architecture())
                .put("possible CPUs", kernel.possibleCpus())
                .put("lockdown", kernel.lockdown().word());
    }

    static void store(KernelFacts kernel, Map<String, byte[]> parts) {
        kernel.config()
                .map(options -> options.toString()
                        .lines()
                        .filter(PRIVATE_OPTION.asMatchPredicate().negate())
                        .collect(Collectors.joining("\n", "", "\n")))
                .ifPresent(text -> parts.put(CONFIG, text.getBytes(StandardCharsets.UTF_8)));
        kernel.symbols().flatMap(StoredSymbols::encode).ifPresent(names -> parts.put(SYMBOLS, names));
        kernel.btf().ifPresent(types -> parts.put(TYPES, types.bytes()));
        StoredModules.store(kernel, parts);
    }

    @Override
    public String release() {
        return release;
    }

    @Override
    public KernelVersion version() {
        return version;
    }

    @Override
    public String architecture() {
        return architecture;
    }

    @Override
    public int possibleCpus() {
        return cpus;
    }

    @Override
    public Lockdown lockdown() {
        return lockdown;
    }

    @Override
    public Optional<KernelConfig> config() {
        return config;
    }

    @Override
    public Optional<Btf> btf() {
        return btf;
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return symbols;
    }

    @Override
    public List<ModuleBtf> modules() {
        return loaded.get();
    }

    @Override
    public Optional<ModuleCatalog> moduleCatalog() {
        return modules.names().isEmpty() ? Optional.empty() : Optional.of(modules);
    }

    @Override
    public String whyNotLoaded(String module) {
        return modules.names().contains(module)
                ? KernelFacts.super.whyNotLoaded(module)
                : "was not loaded when the twin was made; load it there, and take another snapshot";
    }
}
