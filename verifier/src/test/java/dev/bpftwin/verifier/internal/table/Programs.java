package dev.bpftwin.verifier.internal.table;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.AttachTarget;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.release.Coverage;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Programs without instructions, to ask the tables about. */
public final class Programs {
    public static final Profile V6_1 = profile("6.1.195", Capability.SYS_ADMIN);
    public static final Profile V6_12 = profile("6.12.121", Capability.SYS_ADMIN);
    public static final Profile V6_18 = profile("6.18.15", Capability.SYS_ADMIN);

    private Programs() {}

    /** Returns a kernel whose types are not at hand, so that needless uses of them fail. */
    public static Profile profile(String release, Capability... capabilities) {
        return new Profile(
                new Facts(release, null, null), Coverage.of(() -> release).facts(), Set.of(capabilities));
    }

    public static Profile profile(String release, String config, Btf types) {
        return new Profile(
                new Facts(release, config, types), Coverage.of(() -> release).facts(), Set.of(Capability.SYS_ADMIN));
    }

    public static Program of(Profile profile, ProgramType type) {
        return of(profile, type, AttachType.CGROUP_INET_INGRESS, null);
    }

    public static Program of(Profile profile, ProgramType type, AttachType attachType) {
        return of(profile, type, attachType, null);
    }

    public static Program of(Profile profile, ProgramType type, AttachType attachType, AttachTarget target) {
        ProgramLoad request = ProgramLoad.builder(type, List.of()).build();
        return new Program(
                profile, request, new DescriptorTable(profile), null, attachType.number(), null, null, target);
    }

    public static AttachTarget named(String name) {
        return new AttachTarget(name, null, -1, List.of(), null);
    }

    private record Facts(String release, String options, Btf types) implements KernelFacts {
        @Override
        public Optional<KernelConfig> config() {
            return Optional.ofNullable(options).map(KernelConfig::parse);
        }

        @Override
        public Optional<Btf> btf() {
            return Optional.ofNullable(types);
        }

        @Override
        public Optional<String> missingBtfAdvice() {
            return Optional.of("this test has none");
        }
    }
}
