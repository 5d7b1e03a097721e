package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelVersion;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the line "Linux version ..." says of a kernel. */
public record Banner(String release, KernelVersion version) {
    private static final Pattern RELEASE = Pattern.compile("Linux version (\\d{1,4}\\.\\d{1,4}[!-~]{0,64}) ");
    /** Debian and Ubuntu keep the patch level of a release at 0, and give the true one after their name. */
    private static final Pattern UPSTREAM =
            Pattern.compile("(?:Debian|Ubuntu \\S+) (?:\\d:)?(\\d{1,4}\\.\\d{1,4}\\.\\d{1,6})");

    /** Reads a banner, to which {@code /proc/version_signature} may be added. */
    public static Optional<Banner> parse(String text) {
        Matcher release = RELEASE.matcher(text);
        if (!release.find()) {
            return Optional.empty();
        }
        KernelVersion version = KernelVersion.parse(release.group(1));
        // The compiler's version is also given after "Debian", but before the build number.
        Matcher upstream = UPSTREAM.matcher(text.substring(text.indexOf('#') + 1));
        while (version.patch() == 0 && upstream.find()) {
            KernelVersion stated = KernelVersion.parse(upstream.group(1));
            if (stated.series().equals(version.series())) {
                version = stated;
            }
        }
        return Optional.of(new Banner(release.group(1), version));
    }
}
