package dev.bpftwin.kernels.internal.names;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LocalImages;
import dev.bpftwin.kernels.internal.oci.OciReference;
import dev.bpftwin.kernels.internal.rpm.RpmDistribution;
import dev.bpftwin.kernels.internal.rpm.RpmQuery;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.kernels.internal.ubuntu.UbuntuQuery;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what follows {@code vm:} or {@code model:}. */
public final class ImageNames {
    /** All that kernels can be pulled from. */
    public static final List<String> DISTRIBUTIONS = Stream.concat(
                    Stream.of(Build.DEBIAN, UbuntuQuery.DISTRIBUTION, Build.OCI),
                    Stream.of(RpmDistribution.values()).map(RpmDistribution::word))
            .toList();

    private static final Pattern VERSION = Pattern.compile("[vV]?\\d{1,4}\\.\\d{1,4}(?:\\.\\d{1,4})?");

    private ImageNames() {}

    /** Tells whether a name is a bare version, such as 6.12, which has no image. */
    public static boolean isVersion(String name) {
        return VERSION.matcher(name).matches();
    }

    /** Tells whether a name is that of a kernel that can be pulled, in any letter case. */
    public static boolean isDistribution(String name) {
        String first = distribution(name);
        if (isContainerImage(name) || (first.equals(Build.DEBIAN) && name.contains("/"))) {
            return true;
        }
        // People keep images in folders such as fedora/43, too.
        return DISTRIBUTIONS.contains(first)
                && !first.equals(Build.OCI)
                && name.matches("[^/]+/\\d.*")
                && !Files.isRegularFile(path(name));
    }

    /** Tells whether a name is that of a container image, whose tag has its own letter case. */
    public static boolean isContainerImage(String name) {
        return name.toLowerCase(Locale.ROOT).startsWith(OciReference.PREFIX);
    }

    private static String distribution(String name) {
        return name.split("/", 2)[0].toLowerCase(Locale.ROOT);
    }

    /** Reads the name of a kernel that can be pulled. One that names no distribution is Debian's. */
    public static Query query(String text) {
        String name = text.strip().replaceFirst("^(?i:vm:|model:)", "");
        if (isContainerImage(name)) {
            return OciReference.parse(name);
        } else if (distribution(name).equals(UbuntuQuery.DISTRIBUTION)) {
            return UbuntuQuery.parse(name);
        }
        return RpmDistribution.named(distribution(name)).isPresent() ? RpmQuery.parse(name) : BuildQuery.parse(text);
    }

    /** Checks the name of an image now, and returns what will pull or unpack it. */
    public static Supplier<KernelImage> find(String name, KernelImage.Use use, KernelOptions options) {
        Path file = path(name);
        if (Files.isRegularFile(file)) {
            return new Lazy<>(() -> LocalImages.open(file, use, options));
        }
        if (isDistribution(name)) {
            Query query = query(name);
            return new Lazy<>(() -> new PulledKernels(query.distribution(), options)
                    .open(query, use)
                    .image());
        }
        if (isVersion(name)) {
            throw new BadInputException(name + ": a VM needs an image; for Debian's, give vm:debian/" + name);
        }
        String problem = name.isEmpty()
                ? "no kernel is named after the colon"
                : name + (Files.exists(file) ? ": not a file" : ": no such file");
        throw new BadInputException(problem + "; give a vmlinuz, vmlinux, .deb or .rpm, or a name such as "
                + (use == KernelImage.Use.MODEL ? "6.12 or " : "") + "debian/6.12");
    }

    /** Reads a name as a path. */
    public static Path path(String text) {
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
