package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a kernel descends from an upstream release.
 *
 * @param base the lowest patch level that it may be made from
 * @param highestPatch the highest
 * @param unread whether it has a vendor's patches that were not read, which may have backported anything
 * @param departures the facts in which it is known, or feared, to differ from its base
 */
record Lineage(KernelVersion base, int highestPatch, boolean unread, Map<Fact, Presence> departures) {
    /** A bare version, or a build by Debian, which adds nothing of BPF to the stable series. */
    private static final Pattern UPSTREAM =
            Pattern.compile("[\\d.]+|[\\d.]+(\\+(deb|bpo)[\\w.+]*|-\\d[\\w.]*)?(-cloud|-rt)?-amd64");

    static Lineage of(KernelFacts kernel) {
        KernelVersion version = kernel.version();
        Lineage plain = new Lineage(
                version, version.patch(), !UPSTREAM.matcher(kernel.release()).matches(), Map.of());
        UbuntuTree tree = UbuntuTree.ofSeries(version);
        return tree == null ? plain : tree.refine(plain, kernel);
    }

    FactSet facts() {
        Optional<Series> series = Series.of(base);
        return FactSet.of(fact -> departures.getOrDefault(fact, inherited(FactDates.of(fact), series)));
    }

    private Presence inherited(Dates dates, Optional<Series> series) {
        Presence lowest = series.isPresent() ? dates.in(series.get(), base.patch()) : dates.inFutureReleases();
        boolean mayHaveCome = unread
                || (highestPatch > base.patch() && dates.in(series.orElseThrow(), highestPatch) != Presence.ABSENT);
        return lowest == Presence.ABSENT && mayHaveCome ? Presence.UNKNOWN : lowest;
    }
}
