package dev.bpftwin.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The stub on this machine, installed as it is over ssh. */
class StubMachineTest extends MachineContract {
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    @Override
    Machine connect() {
        return StubMachine.install("the stub", ProcessLink.start(Stub.bootstrap(TIMEOUT)), TIMEOUT);
    }

    @Test
    void capabilitiesAreDroppedForBpfAndNotForFiles() {
        ((StubMachine) machine).keepCapabilities(Set.of(Capability.BPF));
        assertThat(kernel.loadProgram(program(set(0, 0), EXIT).build()).errno()).isEqualTo(Errno.EPERM);
        assertThat(HostAccess.capabilities(machine::readFile)).contains(Capability.SYS_ADMIN);
        assertThat(kernel.loadProgram(program(set(0, 0), EXIT).build()).errno()).isEqualTo(Errno.EPERM);
    }

    @Test
    void borrowedMachineGetsNoOtherSystemCall() {
        assertThat(machine.systemCall(new SystemCall(Syscall.CLOSE).with(-1))).isEqualTo(-Errno.ENOSYS);
        assertThat(kernel.probe()).isZero();
    }

    @Test
    void failureToStartShowsWhatWasSaid() {
        Link link = ProcessLink.start(
                List.of("sh", "-c", "echo welcome; { echo Kernel panic; seq 50; echo no luck; } >&2"));
        assertThatThrownBy(() -> StubMachine.install("the stub", link, TIMEOUT))
                .isInstanceOf(KernelUnavailableException.class)
                .hasMessageContainingAll("did not start", "Kernel panic\n...\n32\n", "no luck");
    }

    @Test
    void foreignSystemIsNamed() {
        Link link = ProcessLink.start(List.of("sh", "-c", "echo " + Stub.ASKS_FOR_STUB + "Darwin arm64; cat"));
        assertThatThrownBy(() -> StubMachine.install("it", link, TIMEOUT))
                .hasMessage("it runs Darwin arm64, not Linux");
    }
}
