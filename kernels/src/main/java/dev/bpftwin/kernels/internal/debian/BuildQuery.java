package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.kernels.internal.source.Repository;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name such as {@code debian/6.12}, {@code debian/6.12.121}, {@code debian/6.1.0-59} or {@code debian/trixie/6.12}.
 *
 * @param suite the one suite to look in; empty for the usual ones
 * @param version a series, an upstream version or a release; empty for any
 */
public record BuildQuery(String suite, String version) implements Query {
    /** Means any build in the usual suites. */
    public static final BuildQuery ANY = new BuildQuery("", "");

    private static final String PREFIX = Build.DEBIAN + "/";

    static final String FLAVOUR = "-cloud-amd64";
    private static final Pattern NAME = Pattern.compile(
            "(?:([a-z][a-z-]{1,40})(?:/|$))?(\\d{1,2}\\.\\d{1,2}(?:\\.\\d{1,4})?(?:[-+][a-z0-9.+~-]{1,40})?)?");

    /** Reads a name, in which {@code debian/} may be left out. */
    public static BuildQuery parse(String name) {
        String text = name.strip().toLowerCase(Locale.ROOT).replaceFirst("^(?:vm:|model:)?(?:" + PREFIX + ")?", "");
        Matcher parts = NAME.matcher(text.replaceFirst(FLAVOUR + "$", ""));
        if (text.isEmpty() || text.equals("debian") || !parts.matches()) {
            throw new BadInputException("'" + name + "' is not the name of a Debian kernel, such as debian/6.12, "
                    + "debian/6.12.121 or debian/trixie/6.12");
        }
        return new BuildQuery(
                parts.group(1) == null ? "" : parts.group(1), parts.group(2) == null ? "" : parts.group(2));
    }

    /** Tells whether Debian's archive has a series that the model is checked against. */
    public static boolean isShipped(String series) {
        return !Set.of("5.15", "6.6", "6.8").contains(series);
    }

    @Override
    public String distribution() {
        return Build.DEBIAN;
    }

    @Override
    public Repository repository(KernelOptions options) {
        return new DebianRepository(Archive.of(options), suite);
    }

    @Override
    public String pinKey() {
        return suite + "_" + version;
    }

    @Override
    public boolean matches(Build build) {
        return (suite.isEmpty() || suite.equals(build.suite()))
                && (version.isEmpty()
                        || version.equals(build.version().series())
                        || version.equals(build.version().toString())
                        || version.equals(build.release()));
    }

    @Override
    public boolean isMoving() {
        return version.isEmpty() || version.equals(KernelVersion.parse(version).series());
    }

    @Override
    public String toString() {
        return PREFIX + suite + (suite.isEmpty() || version.isEmpty() ? "" : "/") + version;
    }
}
