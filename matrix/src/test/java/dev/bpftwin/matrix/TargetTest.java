package dev.bpftwin.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.ModelKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    @ParameterizedTest
    @CsvSource({
        "' Host ', HOST",
        "MODEL, MODEL",
        "'model : v6.12', MODEL",
        "vm:Debian/6.1, VM",
        "ssh:me@box.example:2222, REMOTE",
        "ssh:[::1], REMOTE",
        "vagrant:ubuntu-22.04, REMOTE"
    })
    void namesAreReadAsPeopleTypeThem(String name, Target.Kind kind) {
        assertThat(Target.parse(name).kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource({
        "'', is not a target",
        "6.12, is not a target",
        "host:x, is not a target",
        "model:, no kernel is named",
        "model:6, no such file",
        "model:6.99, not a known series",
        "model:2.6, not a known series",
        "model:., not a file",
        "vm:6.12, vm:debian/6.12",
        "vm:debian/, not the name of a Debian kernel",
        "ssh:-oProxyCommand=x, not an ssh destination",
        "ssh:a;b, not an ssh destination",
        "vagrant:--help, not the name of a Vagrant machine"
    })
    void nonsenseIsRefusedAtOnce(String name, String cause) {
        assertThatThrownBy(() -> Target.parse(name))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aBareSeriesHasTheBackportsThatTheModelKnows() {
        assertThat(Target.parse("model:6.12").open().facts().version()).isIn(ModelKernel.referenceVersions());
        assertThat(Target.parse("model:6.12.0").open().facts().version()).hasToString("6.12.0");
        assertThat(Target.parse("model:6.12").isApproximate()).isFalse();
        assertThat(Target.parse("model:6.10").isApproximate()).isTrue();
    }

    @Test
    void anUbuntuReleaseHasAModelThatNeedsNoImage() {
        Target noble = Target.parse("model:Ubuntu/24.04");
        assertThat(noble.open().facts().version()).hasToString("6.8.1");
        assertThat(noble.open().facts().missingBtfAdvice().orElseThrow())
                .contains("kernels pull ubuntu/24.04")
                .doesNotContain("debian");
        assertThat(Target.parse("model:ubuntu/22.04").open().facts().release()).isEqualTo("5.15.0-185-generic");
        assertThat(Target.parse("model:ubuntu/22.04").isApproximate()).isFalse();
        assertThatThrownBy(() -> Target.parse("model:ubuntu/24")).hasMessageContaining("ubuntu/24.04");
    }

    @Test
    void capabilitiesAreReadInAnySpelling() {
        assertThat(TargetOptions.parseCapabilities(" CAP_BPF, net-admin "))
                .containsExactlyInAnyOrder(Capability.BPF, Capability.NET_ADMIN);
        assertThat(TargetOptions.parseCapabilities("None")).isEmpty();
        assertThat(TargetOptions.parseCapabilities("all")).containsExactlyInAnyOrder(Capability.values());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "root", "none,bpf"})
    void otherCapabilitiesAreRefused(String text) {
        assertThatThrownBy(() -> TargetOptions.parseCapabilities(text)).isInstanceOf(BadInputException.class);
    }
}
