package dev.bpftwin.kernels.internal.source;

import dev.bpftwin.kernel.KernelVersion;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One of a distribution's kernels.
 *
 * @param release what follows the distribution in its name: {@code 6.1.0-59}, or {@code 22.04/5.15.0-185-generic}
 * @param files the package with the image, and then any with the config or the modules
 */
public record Build(String distribution, String release, KernelVersion version, String suite, List<PackageFile> files) {
    public static final String DEBIAN = "debian";
    public static final String OCI = "oci";

    /** By upstream version; then by release, whose numbers grow with each rebuild. */
    public static final Comparator<Build> ORDER =
            Comparator.comparing(Build::version).thenComparing(Build::rebuild);

    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

    /**
     * A file in the archive.
     *
     * @param isModules whether it is kept for its modules; if none is, that of the image has them
     */
    public record PackageFile(String path, long size, String sha256, boolean isModules) {}

    /** Returns a name that means this build alone. */
    public String name() {
        return distribution + (distribution.equals(OCI) ? ":" : "/") + release;
    }

    /** Returns its key in the cache. */
    String key() {
        return distribution.equals(DEBIAN) ? release : Keys.of(name());
    }

    /** Debian's newer releases, such as 6.12.121+deb12, name only the suite that they were built for. */
    private String rebuild() {
        return distribution.equals(DEBIAN) && !release.startsWith(version.series() + ".0-")
                ? ""
                : NUMBER.matcher(release)
                        .replaceAll(number -> "0".repeat(9 - number.group().length()) + number.group());
    }
}
