package dev.bpftwin.verifier.objects;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.release.Coverage;
import java.util.EnumSet;
import java.util.Optional;

/** A made-up kernel. */
public record Facts(String release, String architecture, Optional<Btf> btf, Optional<String> missingBtfAdvice)
        implements KernelFacts {
    public static Facts of(String release) {
        return new Facts(release, "x86_64", Optional.empty(), Optional.of("pull them"));
    }

    static Facts of(String release, Btf types) {
        return new Facts(release, "x86_64", Optional.of(types), Optional.empty());
    }

    public Profile profile() {
        return new Profile(this, Coverage.of(this).facts(), EnumSet.allOf(Capability.class));
    }
}
