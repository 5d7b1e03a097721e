package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernels.KernelOptions;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** How targets are opened. Immutable: each {@code with} method returns a changed copy. */
public final class TargetOptions implements KernelOptions {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\x{feff},;+]+");
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

    private final Values values;

    /** Every option, with its default. Each value is immutable, so a shallow copy is a whole one. */
    private static final class Values implements Cloneable {
        Duration timeout = USUAL_TIMEOUT;
        Set<Capability> capabilities = Set.of(Capability.values());
        Lockdown lockdown = Lockdown.NONE;
        boolean attach;
        Path cache = usualCache();
        Optional<URI> mirror = Optional.empty();
        Consumer<String> progress = line -> {};

        Values copy() {
            try {
                return (Values) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    private TargetOptions(Values values) {
        this.values = values;
    }

    private TargetOptions with(Consumer<Values> change) {
        Values changed = values.copy();
        change.accept(changed);
        return new TargetOptions(changed);
    }

    /**
     * Returns a timeout of 120 seconds, all capabilities and no progress reports. The cache is {@code $BPFTWIN_CACHE},
     * or else {@code bpftwin} in {@code $XDG_CACHE_HOME} or {@code ~/.cache}.
     */
    public static TargetOptions defaults() {
        return new TargetOptions(new Values());
    }

    private static Path usualCache() {
        return variable("BPFTWIN_CACHE")
                .map(Path::of)
                .orElseGet(() -> variable("XDG_CACHE_HOME")
                        .map(Path::of)
                        .orElseGet(() -> Path.of(variable("HOME").orElse(System.getProperty("user.home")), ".cache"))
                        .resolve("bpftwin"));
    }

    private static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
    }

    /**
     * Reads {@code all}, {@code none}, or a list such as {@code bpf,perfmon}, in any letter case and with or without
     * {@code CAP_}.
     *
     * @throws BadInputException for anything else
     */
    public static Set<Capability> parseCapabilities(String text) {
        List<String> words = new ArrayList<>(List.of(SEPARATORS.split(text.toUpperCase(Locale.ROOT), -1)));
        words.removeIf(String::isEmpty);
        if (words.equals(List.of("ALL"))) {
            return EnumSet.allOf(Capability.class);
        }
        Set<Capability> capabilities = EnumSet.noneOf(Capability.class);
        if (words.equals(List.of("NONE"))) {
            return capabilities;
        }
        try {
            for (String word : words.isEmpty() ? List.of("") : words) {
                capabilities.add(Capability.valueOf(word.replace('-', '_').replaceFirst("^CAP_", "")));
            }
            return capabilities;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "'" + text + "' names no capabilities: give all, none, or a list of bpf, perfmon, net_admin, "
                            + "sys_admin and syslog",
                    e);
        }
    }

    /**
     * Sets the deadline of each load in a VM or on a remote machine.
     *
     * @throws BadInputException unless it is positive
     */
    public TargetOptions withTimeout(Duration newTimeout) {
        if (newTimeout.isNegative() || newTimeout.isZero()) {
            throw new BadInputException("the timeout must be more than zero");
        }
        Duration bounded = newTimeout.compareTo(LONGEST_TIMEOUT) > 0 ? LONGEST_TIMEOUT : newTimeout;
        return with(changed -> changed.timeout = bounded);
    }

    /** Sets the capabilities with which programs are loaded. */
    public TargetOptions withCapabilities(Set<Capability> newCapabilities) {
        return with(changed -> changed.capabilities = Set.copyOf(newCapabilities));
    }

    /**
     * Sets the level of lockdown that a VM is booted into, or that a model is at. It never lowers a kernel's own. A
     * running machine is not changed, so its target takes only {@link Lockdown#NONE}.
     */
    public TargetOptions withLockdown(Lockdown level) {
        return with(changed -> changed.lockdown = level);
    }

    /**
     * Sets whether a run also attaches each program that it has loaded, where its section says, and detaches it again.
     * Only the target of a VM takes true.
     */
    public TargetOptions withAttach(boolean attach) {
        return with(changed -> changed.attach = attach);
    }

    /** Sets the folder that keeps pulled and unpacked kernels. */
    public TargetOptions withCache(Path folder) {
        return with(changed -> changed.cache = folder);
    }

    /** Sets the Debian mirror: the URL of the folder that holds {@code dists}. */
    public TargetOptions withMirror(URI url) {
        return with(changed -> changed.mirror = Optional.ofNullable(url));
    }

    /** Sets what is told of downloads and boots, a line at a time and from any thread. */
    public TargetOptions withProgress(Consumer<String> sink) {
        return with(changed -> changed.progress = sink);
    }

    @Override
    public Duration timeout() {
        return values.timeout;
    }

    @Override
    public Set<Capability> capabilities() {
        return values.capabilities;
    }

    @Override
    public Lockdown lockdown() {
        return values.lockdown;
    }

    /** Tells whether a run also attaches each program that it has loaded. */
    public boolean attaches() {
        return values.attach;
    }

    @Override
    public Path cache() {
        return values.cache;
    }

    @Override
    public Optional<URI> mirror() {
        return values.mirror;
    }

    @Override
    public Consumer<String> progress() {
        return values.progress;
    }
}
