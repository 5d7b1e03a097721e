package dev.bpftwin.kernels.internal.ubuntu;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.kernels.internal.source.Repository;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name such as {@code ubuntu/22.04}, {@code ubuntu/22.04/6.8}, {@code ubuntu/22.04/aws} or {@code
 * ubuntu/24.04/6.8.0-31-generic}.
 *
 * @param version a series, or a version with its ABI number; empty for the usual one
 * @param flavour empty for {@code generic}
 */
public record UbuntuQuery(String release, String version, String flavour) implements Query {
    public static final String DISTRIBUTION = "ubuntu";

    private static final String GENERIC = "generic";
    private static final Pattern NAME = Pattern.compile(
            DISTRIBUTION
                    + "/(\\d\\d\\.\\d\\d)(?:/(?=.)(?:(\\d{1,2}\\.\\d{1,2}(?:\\.0-\\d{1,5})?)(?:-(?=.)|$))?([a-z][a-z0-9-]{0,30})?)?");

    /** The series that a release came with. The archive also has later ones, for newer hardware. */
    private static final Map<String, String> FIRST_SERIES = Map.of("20.04", "5.4", "22.04", "5.15", "24.04", "6.8");

    public static UbuntuQuery parse(String name) {
        Matcher parts = NAME.matcher(name.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new BadInputException("'" + name + "' is not the name of an Ubuntu kernel, such as ubuntu/24.04, "
                    + "ubuntu/22.04/6.8, ubuntu/24.04/aws or ubuntu/24.04/6.8.0-31-generic");
        }
        return new UbuntuQuery(
                parts.group(1),
                Objects.requireNonNullElse(parts.group(2), ""),
                Objects.requireNonNullElse(parts.group(3), ""));
    }

    private String wantedFlavour() {
        return flavour.isEmpty() ? GENERIC : flavour;
    }

    @Override
    public String distribution() {
        return DISTRIBUTION;
    }

    @Override
    public boolean matches(Build build) {
        UbuntuQuery exact = parse(build.name());
        String wanted =
                version.isEmpty() && wantedFlavour().equals(GENERIC) ? FIRST_SERIES.getOrDefault(release, "") : version;
        return exact.release.equals(release)
                && exact.flavour.equals(wantedFlavour())
                && (wanted.isEmpty()
                        || wanted.equals(exact.version)
                        || wanted.equals(build.version().series()));
    }

    @Override
    public boolean isMoving() {
        return !version.contains("-");
    }

    @Override
    public Repository repository(KernelOptions options) {
        return UbuntuRepository.of(release, options);
    }

    @Override
    public String toString() {
        String kernel = version + (version.isEmpty() || flavour.isEmpty() ? "" : "-") + flavour;
        return DISTRIBUTION + "/" + release + (kernel.isEmpty() ? "" : "/" + kernel);
    }
}
