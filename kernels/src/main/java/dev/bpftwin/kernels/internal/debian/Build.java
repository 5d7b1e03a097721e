package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelVersion;
import java.util.Comparator;
import java.util.List;

/**
 * One of Debian's kernels, of the cloud flavour.
 *
 * @param release as {@code uname -r} prints it, without the flavour: {@code 6.1.0-59} or {@code 6.12.121+deb12}
 * @param files the package with the image, and then any with the config, and any with the modules
 */
public record Build(String release, KernelVersion version, String suite, List<PackageFile> files) {
    /** By upstream version; then by release, whose numbers grow with each rebuild. */
    public static final Comparator<Build> ORDER = Comparator.comparing(Build::version)
            .thenComparing(
                    build -> build.release.startsWith(build.version.series() + ".0-") ? padded(build.release) : "");

    /**
     * A file in the archive.
     *
     * @param isModules whether it is a package of modules alone, as there are since 6.19
     */
    public record PackageFile(String path, long size, String sha256, boolean isModules) {}

    /** Returns a name that {@link BuildQuery} reads, and that means this build alone. */
    public String name() {
        return BuildQuery.PREFIX + release;
    }

    private static String padded(String release) {
        return release.replaceAll("(?<!\\d)(\\d)(?!\\d)", "0$1").replaceAll("(?<!\\d)(\\d\\d)(?!\\d)", "0$1");
    }
}
