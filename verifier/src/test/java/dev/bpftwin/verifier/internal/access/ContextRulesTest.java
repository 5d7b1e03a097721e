package dev.bpftwin.verifier.internal.access;

import static dev.bpftwin.verifier.internal.table.Programs.V6_1;
import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static dev.bpftwin.verifier.objects.Refusals.assertThatRefusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Programs;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ContextRulesTest {
    private static final LogBuffer NO_LOG = new LogBuffer(V6_18, new KernelDialect(V6_18), LogRequest.NONE);
    private static final Program TC = Programs.of(V6_18, ProgramType.SCHED_CLS);

    private static Optional<FieldAccess> read(Program program, int offset, int size) {
        return ContextRules.check(program, offset, size, false, false, NO_LOG);
    }

    private static Optional<FieldAccess> write(Program program, int offset, int size) {
        return ContextRules.check(program, offset, size, true, false, NO_LOG);
    }

    @Test
    void everyRuleIsOfAFieldInItsLayout() {
        for (String owner : ContextRules.LAYOUTS.keys("all")) {
            assertThat(ContextRules.LAYOUTS.find("all", owner, V6_18).members())
                    .as(owner)
                    .extracting(ContextLayout.Member::name)
                    .containsAll(ContextRules.RULES.keys(owner));
        }
    }

    @Test
    void readsMayBeNarrowAndWritesMayNot() {
        assertThat(read(TC, 10, 2)).contains(new FieldAccess(Loaded.SCALAR, 4));
        assertThat(read(TC, 9, 2)).isEmpty();
        assertThat(write(TC, 8, 4)).isPresent();
        assertThat(write(TC, 8, 2)).isEmpty();
        assertThat(write(TC, 0, 4)).isEmpty();
        assertThat(write(TC, 56, 8)).isPresent();
        assertThat(write(TC, 64, 8)).isEmpty();
        assertThat(read(TC, -4, 4)).isEmpty();
        assertThat(read(TC, 192, 4)).isEmpty();
    }

    @Test
    void packetPointersAreReadWholeAndUnsigned() {
        assertThat(read(TC, 76, 4).orElseThrow().loaded()).isEqualTo(Loaded.Pointer.to(Region.PACKET));
        assertThat(read(TC, 76, 2)).isEmpty();
        assertThat(ContextRules.check(TC, 76, 4, false, true, NO_LOG)).isEmpty();
        assertThat(read(Programs.of(V6_18, ProgramType.SOCKET_FILTER), 76, 4)).isEmpty();
        assertThat(read(Programs.of(Programs.profile("6.18"), ProgramType.CGROUP_SKB), 76, 4))
                .isEmpty();
    }

    @Test
    void fieldsDependOnAttachTypeAndSeries() {
        assertThat(read(Programs.of(V6_18, ProgramType.XDP, AttachType.XDP_DEVMAP), 20, 4))
                .isPresent();
        assertThat(read(Programs.of(V6_18, ProgramType.XDP, AttachType.XDP), 20, 4))
                .isEmpty();
        assertThat(read(Programs.of(V6_12, ProgramType.SOCK_OPS), 216, 8)).isPresent();
        assertThat(read(Programs.of(V6_1, ProgramType.SOCK_OPS), 216, 8)).isEmpty();
        assertThat(write(Programs.of(V6_18, ProgramType.KPROBE), 0, 8)).isPresent();
        assertThat(write(Programs.of(V6_12, ProgramType.KPROBE), 0, 8)).isEmpty();
    }

    @Test
    void kernelObjectsNeedTheKernelsTypes() {
        assertThatThrownBy(() -> read(Programs.of(V6_18, ProgramType.NETFILTER), 8, 8))
                .isInstanceOf(Undecided.class);
    }

    @Test
    void halfACounterFailsEarlyOrLate() {
        assertThat(ContextRules.checkSocket(Region.TCP_SOCK, V6_12, 84, 4, false))
                .isEmpty();
        assertThat(ContextRules.checkSocket(Region.TCP_SOCK, V6_18, 84, 4, false))
                .isPresent();
        assertThatRefusal(V6_18, () -> ContextRules.checkRewrite(TC, Region.TCP_SOCK, 84, 4, false))
                .contains("ctx access conversion");
    }

    @Test
    void returnRangesDependOnAttachType() {
        assertThat(ReturnRules.range(TC, false)).isEmpty();
        assertThat(ReturnRules.range(Programs.of(V6_1, ProgramType.CGROUP_SKB, AttachType.CGROUP_INET_EGRESS), false))
                .contains(new ReturnRules.Range(0, 3, false));
        assertThat(ReturnRules.range(Programs.of(V6_12, ProgramType.LSM, AttachType.LSM_MAC), false))
                .contains(new ReturnRules.Range(-4095, 0, true));
        assertThat(ReturnRules.range(Programs.of(V6_1, ProgramType.LSM, AttachType.LSM_MAC), false))
                .isEmpty();
    }
}
