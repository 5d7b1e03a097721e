package dev.bpftwin.verifier.internal.profile;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import java.util.List;
import java.util.Optional;

/**
 * How well the model knows a kernel.
 *
 * @param behavesAs the release whose behaviours stand in for it
 * @param answers whether the model answers for it at all
 * @param caveat why the answers are approximate, or missing
 */
public record Coverage(KernelVersion behavesAs, boolean answers, Optional<String> caveat) {
    /** For each modelled series, the release that its profile was written from. */
    public static final List<KernelVersion> REFERENCES =
            List.of(new KernelVersion(6, 1, 195), new KernelVersion(6, 12, 121), new KernelVersion(6, 18, 15));

    public static Coverage of(KernelFacts facts) {
        KernelVersion version = facts.version();
        KernelVersion oldest = REFERENCES.get(0);
        if (Architecture.named(facts.architecture()).isEmpty()) {
            return none(oldest, "the model covers x86_64 kernels, and this one is " + facts.architecture());
        }
        for (int i = REFERENCES.size() - 1; i >= 0; i--) {
            KernelVersion reference = REFERENCES.get(i);
            if (reference.series().equals(version.series())) {
                return new Coverage(version, true, Optional.empty());
            }
            if (reference.compareTo(version) < 0) {
                String caveat = "Linux " + version.series() + " is modelled as " + reference.series();
                return new Coverage(reference, true, Optional.of(caveat));
            }
        }
        return none(oldest, "the model starts at Linux " + oldest.series() + ", and this is " + version.series());
    }

    private static Coverage none(KernelVersion standIn, String reason) {
        return new Coverage(standIn, false, Optional.of(reason));
    }
}
