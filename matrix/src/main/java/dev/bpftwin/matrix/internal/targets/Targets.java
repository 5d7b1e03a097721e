package dev.bpftwin.matrix.internal.targets;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.debian.DebianKernels;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LocalImages;
import dev.bpftwin.kernels.internal.vm.VirtualMachines;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads the names of targets. */
public final class Targets {
    private static final Pattern PADDING = Pattern.compile("^[\\s\\p{Z}\\x{feff}]+|[\\s\\p{Z}\\x{feff}]+$");
    private static final Pattern VERSION = Pattern.compile("[vV]?\\d{1,4}\\.\\d{1,4}(?:\\.\\d{1,4})?");

    private Targets() {}

    /** Does the work of {@link Target#parse}. */
    public static Target parse(String text, TargetOptions options) {
        String name = trim(text);
        String argument = argument(name);
        return switch (scheme(name)) {
            case "host" -> new RealTarget(name, Target.Kind.HOST, () -> RunningMachines.host(options));
            case "model" -> new ModelTarget(name, SyscallKernel::hostFacts, options);
            case "model:" -> new ModelTarget(name, modelFacts(argument, options), options);
            case "vm:" -> {
                Supplier<KernelImage> image = image(argument, KernelImage.Use.BOOT, options);
                yield new RealTarget(name, Target.Kind.VM, () -> VirtualMachines.boot(image, options));
            }
            case "ssh:" ->
                new RealTarget(
                        name,
                        Target.Kind.REMOTE,
                        RunningMachines.ssh(argument, System.getenv().getOrDefault("BPFTWIN_SSH_CONFIG", ""), options));
            case "vagrant:" ->
                new RealTarget(name, Target.Kind.REMOTE, RunningMachines.vagrant("vagrant", argument, options));
            default ->
                throw new BadInputException("'" + name + "' is not a target: give host, model, model:6.12, "
                        + "model:IMAGE, vm:IMAGE, vm:debian/6.12, ssh:HOST or vagrant:NAME");
        };
    }

    /** Returns a name in lower case, up to and with its colon. */
    public static String scheme(String name) {
        int colon = name.indexOf(':');
        return (colon < 0 ? trim(name) : trim(name.substring(0, colon)) + ":").toLowerCase(Locale.ROOT);
    }

    /** Returns what follows a name's colon. */
    public static String argument(String name) {
        return trim(name.substring(name.indexOf(':') + 1));
    }

    /** Returns the usual spelling of a name, or of a pattern of names. A path or a host keeps its letter case. */
    public static String spelling(String name) {
        String scheme = scheme(name);
        if (!scheme.endsWith(":")) {
            return scheme;
        }
        String lower = argument(name).toLowerCase(Locale.ROOT);
        return scheme + (lower.startsWith(BuildQuery.PREFIX) ? lower : argument(name));
    }

    /** Tells whether a name gives the path of an image, which a build may have yet to make. */
    public static boolean namesAFile(String name) {
        String argument = argument(spelling(name));
        return (scheme(name).equals("vm:") || scheme(name).equals("model:"))
                && !argument.isEmpty()
                && !argument.startsWith(BuildQuery.PREFIX)
                && !VERSION.matcher(argument).matches();
    }

    private static String trim(String text) {
        return PADDING.matcher(text).replaceAll("");
    }

    private static Supplier<? extends KernelFacts> modelFacts(String argument, TargetOptions options) {
        return VERSION.matcher(argument).matches()
                ? SeriesFacts.source(argument.replaceFirst("^[vV]", ""), options)
                : image(argument, KernelImage.Use.MODEL, options);
    }

    /** Checks the name of an image now, and returns what will pull or unpack it. */
    public static Supplier<KernelImage> image(String argument, KernelImage.Use use, TargetOptions options) {
        Path file = path(argument);
        if (Files.isRegularFile(file)) {
            return new Lazy<>(() -> LocalImages.open(file, use, options));
        }
        if (argument.toLowerCase(Locale.ROOT).startsWith(BuildQuery.PREFIX)) {
            BuildQuery query = BuildQuery.parse(argument);
            return new Lazy<>(() -> new DebianKernels(options).open(query, use).image());
        }
        if (VERSION.matcher(argument).matches()) {
            throw new BadInputException(argument + ": a VM needs an image; for Debian's, give vm:debian/" + argument);
        }
        String problem = argument.isEmpty()
                ? "no kernel is named after the colon"
                : argument + (Files.exists(file) ? ": not a file" : ": no such file");
        throw new BadInputException(problem + "; give a vmlinuz, vmlinux, .deb or .rpm, or a name such as "
                + (use == KernelImage.Use.MODEL ? "6.12 or " : "") + "debian/6.12");
    }

    private static Path path(String text) {
        try {
            // No shell expands the tilde in the middle of "vm:~/bzImage".
            return text.startsWith("~/")
                    ? Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), text.substring(2))
                    : Path.of(text);
        } catch (InvalidPathException e) {
            throw new BadInputException("'" + text + "' is not a path: " + e.getReason(), e);
        }
    }
}
