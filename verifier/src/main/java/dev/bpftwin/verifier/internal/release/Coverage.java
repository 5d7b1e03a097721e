package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Architecture;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What the name of a release tells of a kernel.
 *
 * @param answers whether the model answers for it at all
 * @param caveat why the answers are approximate, or missing
 */
public record Coverage(FactSet facts, boolean answers, Optional<String> caveat) {
    /** For each series whose model was held against a real kernel, that kernel. */
    public static final List<KernelVersion> REFERENCES = List.of(
            new KernelVersion(5, 10, 223),
            new KernelVersion(6, 1, 195),
            new KernelVersion(6, 12, 121),
            new KernelVersion(6, 18, 15));

    private static final KernelVersion OLDEST = REFERENCES.get(0);

    /** Between the oldest reference and this, changes are dated too coarsely to tell what a release does. */
    private static final KernelVersion ALL_FROM = new KernelVersion(6, 1, 0);

    /** A bare version, or a build by Debian, which adds nothing of BPF to the stable series. */
    private static final Pattern UPSTREAM =
            Pattern.compile("[\\d.]+|[\\d.]+(\\+(deb|bpo)[\\w.+]*|-\\d[\\w.]*)?(-cloud|-rt)?-amd64");

    public static Coverage of(KernelFacts kernel) {
        KernelVersion version = kernel.version();

        if (Architecture.named(kernel.architecture()).isEmpty()) {
            return none("the model covers x86_64 kernels, and this one is " + kernel.architecture());
        }
        if (!isModelled(version)) {
            return none("the model covers Linux " + OLDEST.series() + " from " + OLDEST + " on, and all from "
                    + ALL_FROM.series() + " on; this is " + version);
        }
        Optional<Series> series = Series.of(version);
        boolean vendor = !UPSTREAM.matcher(kernel.release()).matches();
        FactSet facts = FactSet.of(fact -> presence(fact, series, version.patch(), vendor));

        List<String> caveats = new ArrayList<>();
        if (series.isEmpty()) {
            caveats.add("Linux " + version.series() + " is newer than any release that was read");
        } else if (reference(version).isEmpty()) {
            caveats.add(
                    "Linux " + version.series() + " is modelled from dated facts and was not checked against a kernel");
        }
        if (!facts.isComplete()) {
            caveats.add((vendor ? "this vendor's build" : "Linux " + version) + " may or may not have "
                    + facts.thatAre(Presence.UNKNOWN).size() + " of the behaviours that the model knows");
        }
        return new Coverage(
                facts, true, caveats.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", caveats)));
    }

    /** Tells whether the facts describe a release. An older one may lack changes that no fact names. */
    public static boolean isModelled(KernelVersion version) {
        return version.compareTo(version.series().equals(OLDEST.series()) ? OLDEST : ALL_FROM) >= 0;
    }

    /** Returns the release that stands for a series when no patch level is given. */
    public static KernelVersion bestKnown(KernelVersion series) {
        return reference(series)
                .or(() -> Series.of(series).map(Series::lastKnown))
                .orElse(series);
    }

    private static Optional<KernelVersion> reference(KernelVersion version) {
        for (KernelVersion reference : REFERENCES) {
            if (reference.major() == version.major() && reference.minor() == version.minor()) {
                return Optional.of(reference);
            }
        }
        return Optional.empty();
    }

    private static Presence presence(Fact fact, Optional<Series> series, int patchLevel, boolean vendor) {
        Dates dates = FactDates.of(fact);
        Presence upstream = series.isPresent() ? dates.in(series.get(), patchLevel) : dates.inFutureReleases();
        // A vendor may have backported anything.
        return vendor && upstream == Presence.ABSENT ? Presence.UNKNOWN : upstream;
    }

    private static Coverage none(String reason) {
        return new Coverage(FactSet.of(fact -> Presence.UNKNOWN), false, Optional.of(reason));
    }
}
