package dev.bpftwin.kernels.internal.rpm;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.download.Urls;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.kernels.internal.source.Repository;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name such as {@code almalinux/9}, {@code amazon/2023/6.1} or {@code rocky/9/5.14.0-570.12.1.el9_6}.
 *
 * @param version a series, a version, or a version with its package's release; empty for any
 */
public record RpmQuery(RpmDistribution publisher, String release, String version) implements Query {
    private static final Pattern NAME = Pattern.compile(
            "([a-z]+)/(\\d{1,4}(?:\\.\\d{1,2})?)(?:/(\\d{1,2}\\.\\d{1,2}(?:\\.\\d{1,4}(?:-[\\w.+]{1,60}?)?)?)(?:\\.x86_64)?)?");

    public static RpmQuery parse(String name) {
        Matcher parts = NAME.matcher(name.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches() || RpmDistribution.named(parts.group(1)).isEmpty()) {
            throw new BadInputException("'" + name + "' is not the name of a kernel, such as almalinux/9, fedora/43, "
                    + "amazon/2023/6.1 or rocky/9/5.14.0-570.12.1.el9_6");
        }
        return new RpmQuery(
                RpmDistribution.named(parts.group(1)).orElseThrow(),
                parts.group(2),
                Objects.requireNonNullElse(parts.group(3), ""));
    }

    @Override
    public String distribution() {
        return publisher.word();
    }

    @Override
    public boolean matches(Build build) {
        return build.release().startsWith(release + "/")
                && (version.isEmpty()
                        || version.equals(build.version().series())
                        || version.equals(build.version().toString())
                        || build.release().equalsIgnoreCase(release + "/" + version));
    }

    /** Every build of Enterprise Linux 9 is a 5.14.0, so only a whole release stays put. */
    @Override
    public boolean isMoving() {
        return !version.contains("-");
    }

    @Override
    public Repository repository(KernelOptions options) {
        String mirror = Repository.namedMirror(distribution(), options).orElse(publisher.mainMirror());
        return new RpmRepository(publisher, release, Urls.mirror(mirror));
    }

    @Override
    public String toString() {
        return distribution() + "/" + release + (version.isEmpty() ? "" : "/" + version);
    }
}
