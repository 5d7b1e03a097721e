package dev.bpftwin.verifier.internal.profile;

import dev.bpftwin.kernel.KernelVersion;
import java.util.ArrayList;
import java.util.List;

/**
 * The releases that have something: a series and all later ones, and backports to older series.
 *
 * @param since the first mainline series known to have it
 * @param backports for an older series, the first patch level known to have it
 */
public record Releases(KernelVersion since, List<KernelVersion> backports) {
    /** Reads the series and then the backports, as in "6.18 6.12.90 6.1.160". */
    public static Releases parse(String text) {
        List<KernelVersion> versions = new ArrayList<>();
        for (String word : text.split(" ", -1)) {
            versions.add(KernelVersion.parse(word));
        }
        return new Releases(versions.get(0), List.copyOf(versions.subList(1, versions.size())));
    }

    public boolean include(KernelVersion version) {
        for (KernelVersion backport : backports) {
            if (backport.major() == version.major() && backport.minor() == version.minor()) {
                return version.patch() >= backport.patch();
            }
        }
        return version.compareTo(since) >= 0;
    }
}
