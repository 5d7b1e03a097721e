package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Architecture;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
            new KernelVersion(5, 15, 200),
            new KernelVersion(6, 1, 195),
            new KernelVersion(6, 6, 150),
            new KernelVersion(6, 8, 1),
            new KernelVersion(6, 12, 121),
            new KernelVersion(6, 16, 12),
            new KernelVersion(6, 17, 13),
            new KernelVersion(6, 18, 15),
            new KernelVersion(6, 19, 14),
            new KernelVersion(7, 0, 13),
            new KernelVersion(7, 1, 13),
            new KernelVersion(7, 2, 12),
            new KernelVersion(7, 3, 4));

    /** The older series that get answers, each from the update on that has all the changes which no fact names. */
    private static final List<KernelVersion> FIRST_MODELLED =
            List.of(new KernelVersion(5, 10, 223), new KernelVersion(5, 15, 54), new KernelVersion(5, 18, 12));

    private static final KernelVersion ALL_FROM = new KernelVersion(5, 19, 0);

    /** Made on first use, as a kernel with no unknown fact does without. */
    private static final class Checked {
        static final List<FactSet> FACTS = REFERENCES.stream()
                .map(version -> Lineage.of(version::toString).facts())
                .toList();
    }

    public static Coverage of(KernelFacts kernel) {
        if (Architecture.named(kernel.architecture()).isEmpty()) {
            return ofOtherArchitecture(kernel);
        }
        Lineage lineage = Lineage.of(kernel);
        KernelVersion version = lineage.base();
        if (!isModelled(version)) {
            List<String> older = FIRST_MODELLED.stream()
                    .map(first -> first.series() + " from " + first + " on")
                    .toList();
            return none("the model covers Linux " + String.join(", ", older) + ", and all from " + ALL_FROM.series()
                    + " on; this is " + version);
        }
        Optional<Series> series = Series.of(version);
        FactSet facts = lineage.facts();

        List<String> caveats = new ArrayList<>();
        if (series.isEmpty()) {
            caveats.add("Linux " + version.series() + " is newer than any release that was read");
        } else if (reference(version).isEmpty()) {
            caveats.add(
                    "Linux " + version.series() + " is modelled from dated facts and was not checked against a kernel");
        }
        if (!facts.isComplete()) {
            caveats.add(doubt(lineage.unread() ? "this vendor's build" : "Linux " + kernel.release(), facts));
        }
        return answering(facts, caveats);
    }

    /** Returns the coverage of a kernel whose facts were measured; those that are not among them are unknown. */
    public static Coverage measured(KernelFacts kernel, Map<String, Boolean> measured, Optional<String> shortfall) {
        if (Architecture.named(kernel.architecture()).isEmpty()) {
            return ofOtherArchitecture(kernel);
        }
        FactSet facts = FactSet.of(fact -> {
            Boolean present = measured.get(fact.name());
            return present == null ? Presence.UNKNOWN : Presence.of(present);
        });
        List<String> caveats = new ArrayList<>(shortfall.stream().toList());
        if (!facts.isComplete()) {
            caveats.add(doubt("this twin's kernel", facts));
        }
        return answering(facts, caveats);
    }

    private static String doubt(String kernel, FactSet facts) {
        return kernel + " may or may not have "
                + facts.thatAre(Presence.UNKNOWN).size() + " of the behaviours that the model knows";
    }

    private static Coverage answering(FactSet facts, List<String> caveats) {
        return new Coverage(
                facts.isComplete() ? facts : facts.withPrecedents(Checked.FACTS),
                true,
                caveats.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", caveats)));
    }

    private static Coverage ofOtherArchitecture(KernelFacts kernel) {
        return none("the model covers x86_64 kernels, and this one is " + kernel.architecture());
    }

    /** Tells whether the facts describe a release. An older one may lack changes that no fact names. */
    public static boolean isModelled(KernelVersion version) {
        for (KernelVersion first : FIRST_MODELLED) {
            if (first.major() == version.major() && first.minor() == version.minor()) {
                return version.patch() >= first.patch();
            }
        }
        return version.compareTo(ALL_FROM) >= 0;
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

    private static Coverage none(String reason) {
        return new Coverage(FactSet.of(fact -> Presence.UNKNOWN), false, Optional.of(reason));
    }
}
