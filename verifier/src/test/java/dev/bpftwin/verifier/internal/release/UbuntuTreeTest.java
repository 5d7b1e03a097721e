package dev.bpftwin.verifier.internal.release;

import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SPILLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISE_SUMS_MARK_OPERAND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RECORD_OFFSET_CHECKED_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RELEASE_HIDES_POINTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNWRITTEN_STACK_IS_READABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UbuntuTreeTest {
    private record Build(String release, KernelVersion version, Optional<KernelConfig> config) implements KernelFacts {}

    private static FactSet facts(String release, String version, String config) {
        return Coverage.of(new Build(release, KernelVersion.parse(version), Optional.of(KernelConfig.parse(config))))
                .facts();
    }

    private static FactSet facts(String release) {
        return Coverage.of(() -> release).facts();
    }

    private static FactSet patched(String upstream) {
        return facts(upstream)
                .with(List.of(RECORD_OFFSET_CHECKED_FIRST), Presence.PRESENT)
                .with(List.of(UNWRITTEN_STACK_IS_READABLE), Presence.ABSENT);
    }

    @ParameterizedTest
    @CsvSource({"5.15.0-50-generic, 5.15.60", "5.15.0-122-generic, 5.15.163", "5.15.0-185-generic, 5.15.200"})
    void aBuildThatWasReadIsKnownByItsNumber(String release, String upstream) {
        assertThat(facts(release)).isEqualTo(patched(upstream));
        assertThat(facts(release).isComplete()).isTrue();
    }

    @Test
    void theFirstBuildOfNobleIsItsUpstream() {
        assertThat(facts("6.8.0-31-generic")).isEqualTo(facts("6.8.1"));
        assertThat(facts("6.8.0-45-generic").isComplete()).isFalse();
    }

    @Test
    void aBuildBetweenTwoThatWereReadIsUnsureOnlyOfWhatCameBetweenThem() {
        FactSet between = facts("5.15.0-58-generic");
        assertThat(between.get(RELEASE_HIDES_POINTERS)).isEqualTo(Presence.UNKNOWN);
        assertThat(between.get(PRECISE_SUMS_MARK_OPERAND)).isEqualTo(Presence.ABSENT);
        assertThat(facts("5.15.0-58-generic", "5.15.74", "")).isEqualTo(patched("5.15.74"));
    }

    @ParameterizedTest
    @CsvSource({"5.15.0-190-generic, 5.15.0", "5.15.0-1090-aws, 5.15.185", "5.15.170-1-pve, 5.15.170"})
    void aBuildThatWasNotReadMayLackWhatUbuntuLeftOut(String release, String version) {
        FactSet facts = facts(release, version, "");
        assertThat(facts.get(NARROW_SPILLS)).isEqualTo(Presence.PRESENT);
        assertThat(facts.get(UNWRITTEN_STACK_IS_READABLE)).isEqualTo(Presence.UNKNOWN);
    }

    @Test
    void theConfigTellsUbuntusSourceUnderABareVersion() {
        assertThat(facts("5.15.200", "5.15.200", "CONFIG_VERSION_SIGNATURE=\"\"\n"))
                .isEqualTo(patched("5.15.200"));
        assertThat(facts("5.15.200", "5.15.200", "CONFIG_BPF=y\n").get(UNWRITTEN_STACK_IS_READABLE))
                .isEqualTo(Presence.PRESENT);
    }
}
