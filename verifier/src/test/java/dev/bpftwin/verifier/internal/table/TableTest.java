package dev.bpftwin.verifier.internal.table;

import static dev.bpftwin.verifier.internal.table.Programs.V6_1;
import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
    private static final Table<List<String>> TABLE = Table.ofWords("""
            [outer alias]
            # A comment : with a colon
            a : new if has:PRODUCT_BITS_BY_UNION
            a b : old
                and long
            @inner if cap:BPF

            [inner]
            a c : included
            d if config:NET
            e if !lockdown:integrity
            f if attach:*_RECVMSG,XDP*
            """);

    @Test
    void firstRowThatHoldsAnswers() {
        assertThat(TABLE.find("outer", "a", V6_18)).containsExactly("new");
        assertThat(TABLE.find("alias", "a", V6_12)).containsExactly("old", "and", "long");
        assertThat(TABLE.find("outer", "z", V6_18)).isNull();
        assertThat(TABLE.find("absent", "a", V6_18)).isNull();
        assertThat(TABLE.keys("outer")).containsExactlyInAnyOrder("a", "b", "c", "d", "e", "f");
    }

    @Test
    void aRowFollowsItsFactAndNotTheRelease() {
        assertThat(TABLE.find("outer", "a", V6_1)).startsWith("old");
        assertThat(TABLE.find("outer", "a", V6_1.with(Behaviour.PRODUCT_BITS_BY_UNION, Presence.PRESENT)))
                .containsExactly("new");
    }

    @Test
    void inclusionPassesItsConditionsOn() {
        assertThat(TABLE.find("outer", "c", Programs.profile("6.18", Capability.BPF)))
                .containsExactly("included");
        assertThat(TABLE.find("outer", "c", Programs.profile("6.18"))).isNull();
    }

    @Test
    void unknownConfigIsTheUsualOne() {
        assertThat(TABLE.find("inner", "d", V6_18)).isEmpty();
        assertThat(TABLE.find("inner", "e", V6_18)).isEmpty();
        var locked = Programs.profile("6.18", "CONFIG_LOCK_DOWN_KERNEL_FORCE_INTEGRITY=y", null);
        assertThat(TABLE.find("inner", "d", locked)).isNull();
        assertThat(TABLE.find("inner", "e", locked)).isNull();
    }

    @Test
    void choicesMayBeOpenAtOneEnd() {
        assertThat(AttachType.values())
                .filteredOn(type -> TABLE.find("inner", "f", Programs.of(V6_18, ProgramType.XDP, type)) != null)
                .containsExactlyInAnyOrder(
                        AttachType.CGROUP_UDP4_RECVMSG,
                        AttachType.CGROUP_UDP6_RECVMSG,
                        AttachType.CGROUP_UNIX_RECVMSG,
                        AttachType.XDP,
                        AttachType.XDP_CPUMAP,
                        AttachType.XDP_DEVMAP);
    }

    @Test
    void mistakesInATableAreNotIgnored() {
        assertThatIllegalArgumentException().isThrownBy(() -> Table.ofWords("[a]\n[a]\n"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Table.ofWords("[a]\n@b\n").keys("a"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Table.ofWords("[a]\nb if since:6.1\n").keys("a"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Table.ofWords("[a]\nb if has:NOTHING\n").keys("a"));
    }
}
