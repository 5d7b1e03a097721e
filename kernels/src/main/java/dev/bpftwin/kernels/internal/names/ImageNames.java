package dev.bpftwin.kernels.internal.names;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.debian.DebianKernels;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LocalImages;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads what follows {@code vm:} or {@code model:}. */
public final class ImageNames {
    private static final Pattern VERSION = Pattern.compile("[vV]?\\d{1,4}\\.\\d{1,4}(?:\\.\\d{1,4})?");

    private static final Pattern UBUNTU = Pattern.compile("(?i)ubuntu/\\d\\d\\.\\d\\d");

    private ImageNames() {}

    /** Tells whether a name is a bare version, such as 6.12, which has no image. */
    public static boolean isVersion(String name) {
        return VERSION.matcher(name).matches();
    }

    /** Tells whether a name is that of a distribution's build, in any letter case. */
    public static boolean isDistribution(String name) {
        return name.toLowerCase(Locale.ROOT).startsWith(BuildQuery.PREFIX);
    }

    /** Tells whether a name is that of an Ubuntu release, in any letter case. It has a model, and no image. */
    public static boolean isUbuntu(String name) {
        return UBUNTU.matcher(name).matches();
    }

    /** Checks the name of an image now, and returns what will pull or unpack it. */
    public static Supplier<KernelImage> find(String name, KernelImage.Use use, KernelOptions options) {
        Path file = path(name);
        if (Files.isRegularFile(file)) {
            return new Lazy<>(() -> LocalImages.open(file, use, options));
        }
        if (isDistribution(name)) {
            BuildQuery query = BuildQuery.parse(name);
            return new Lazy<>(() -> new DebianKernels(options).open(query, use).image());
        }
        if (isVersion(name)) {
            throw new BadInputException(name + ": a VM needs an image; for Debian's, give vm:debian/" + name);
        }
        if (isUbuntu(name)) {
            throw new BadInputException(name + ": a VM needs an image; give the vmlinuz or .deb of Ubuntu's kernel");
        }
        String problem = name.isEmpty()
                ? "no kernel is named after the colon"
                : name + (Files.exists(file) ? ": not a file" : ": no such file");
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
