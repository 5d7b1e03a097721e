package dev.bpftwin.bridge.internal;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ModuleBtf;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** The facts of a running kernel, from the files of its machine. */
public final class MachineFacts implements KernelFacts {
    private static final int MAX_CONFIG_BYTES = 16 << 20;
    private static final Pattern LAST_CPU = Pattern.compile("(?<!\\d)\\d{1,6}$");
    private static final Pattern CHOSEN_LOCKDOWN = Pattern.compile("\\[(none|integrity|confidentiality)]");
    private static final Pattern BOOT_LOCKDOWN = Pattern.compile("(?<!\\S)lockdown=(integrity|confidentiality)(?!\\S)");

    private final Function<String, Optional<byte[]>> files;
    private final String architecture;
    private final Banner banner;
    private final Lazy<Integer> cpus = new Lazy<>(this::readCpus);
    private final Lazy<Optional<KernelConfig>> config = new Lazy<>(this::readConfig);
    private final Lazy<Lockdown> lockdown = new Lazy<>(this::readLockdown);
    private final Lazy<Optional<Btf>> btf;
    private final Lazy<Optional<KernelSymbols>> symbols;
    private final Lazy<List<ModuleBtf>> modules;

    MachineFacts(
            Function<String, Optional<byte[]>> files,
            String architecture,
            Function<Btf, List<ModuleBtf>> moduleSource) {
        this.files = files;
        this.architecture = architecture;
        banner = Banner.parse(text("/proc/version") + " " + text("/proc/version_signature"))
                .orElseThrow(() -> new KernelUnavailableException(
                        "cannot tell the kernel's version from /proc/version: is /proc mounted?", null));
        btf = new Lazy<>(() -> files.apply("/sys/kernel/btf/vmlinux").map(Btf::parse));
        symbols = new Lazy<>(() -> files.apply("/proc/kallsyms").map(SymbolTable::new));
        modules = new Lazy<>(() -> btf.get().map(moduleSource).orElse(List.of()));
    }

    /** Describes this machine's kernel for a model of it. */
    public static KernelFacts ofHost() {
        HostAccess.requireLinux();
        return new MachineFacts(
                HostFiles::read, HostFiles.architecture(), base -> ModuleFiles.read(new File("/sys/kernel/btf"), base));
    }

    @Override
    public String release() {
        return banner.release();
    }

    @Override
    public KernelVersion version() {
        return banner.version();
    }

    @Override
    public String architecture() {
        return architecture;
    }

    @Override
    public int possibleCpus() {
        return cpus.get();
    }

    @Override
    public Optional<KernelConfig> config() {
        return config.get();
    }

    @Override
    public Optional<Btf> btf() {
        return btf.get();
    }

    @Override
    public List<ModuleBtf> modules() {
        return modules.get();
    }

    @Override
    public String whyNotLoaded(String module) {
        return module.matches("\\w+")
                        && files.apply("/sys/kernel/btf/" + module).isPresent()
                ? "is loaded, but whose types are given only to CAP_SYS_ADMIN"
                : "is not loaded; run `modprobe " + module + "` on that machine";
    }

    @Override
    public Lockdown lockdown() {
        return lockdown.get();
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return symbols.get();
    }

    /** A container seldom has securityfs, and then the kernel's command line and config are all there is to go by. */
    private Lockdown readLockdown() {
        return reportedLockdown(files).orElseGet(() -> {
            if (config().filter(known -> !known.isBuiltIn("CONFIG_SECURITY_LOCKDOWN_LSM"))
                    .isPresent()) {
                return Lockdown.NONE;
            }
            return BOOT_LOCKDOWN
                    .matcher(text("/proc/cmdline"))
                    .results()
                    .map(word -> Lockdown.parse(word.group(1)))
                    .reduce(KernelFacts.super.lockdown(), Lockdown::raisedTo);
        });
    }

    static Optional<Lockdown> reportedLockdown(Function<String, Optional<byte[]>> files) {
        Matcher chosen = CHOSEN_LOCKDOWN.matcher(HostFiles.text(files.apply("/sys/kernel/security/lockdown")));
        return chosen.find() ? Optional.of(Lockdown.parse(chosen.group(1))) : Optional.empty();
    }

    private int readCpus() {
        Matcher last = LAST_CPU.matcher(text("/sys/devices/system/cpu/possible"));
        return last.find()
                ? Integer.parseInt(last.group()) + 1
                : Runtime.getRuntime().availableProcessors();
    }

    private Optional<KernelConfig> readConfig() {
        return files.apply("/proc/config.gz")
                .flatMap(MachineFacts::gunzip)
                .or(() -> files.apply("/boot/config-" + release()))
                .or(() -> files.apply("/lib/modules/" + release() + "/config"))
                .map(bytes -> KernelConfig.parse(new String(bytes, StandardCharsets.UTF_8)));
    }

    private static Optional<byte[]> gunzip(byte[] packed) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return Optional.of(in.readNBytes(MAX_CONFIG_BYTES));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private String text(String path) {
        return HostFiles.text(files.apply(path));
    }
}
