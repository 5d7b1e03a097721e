package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SectionNameTest {
    @ParameterizedTest
    @CsvSource({
        "xdp, XDP, XDP, 0,",
        "xdp.frags/cpumap, XDP, XDP_CPUMAP, 32,",
        "tcx/egress, SCHED_CLS, TCX_EGRESS, 0,",
        "cgroup/recvmsg6, CGROUP_SOCK_ADDR, CGROUP_UDP6_RECVMSG, 0,",
        "cgroup/getsockname_unix, CGROUP_SOCK_ADDR, CGROUP_UNIX_GETSOCKNAME, 0,",
        "fexit.s/ext4:ext4_sync_fs, TRACING, TRACE_FEXIT, 16, ext4:ext4_sync_fs",
        "uprobe.multi.s//bin/sh:main, KPROBE, TRACE_UPROBE_MULTI, 16, /bin/sh:main",
        "lsm_cgroup/socket_bind, LSM, LSM_CGROUP, 0, socket_bind",
        "syscall, SYSCALL, CGROUP_INET_INGRESS, 16,",
        "kprobe, KPROBE, CGROUP_INET_INGRESS, 0,",
        "kprobes/x, UNSPEC, CGROUP_INET_INGRESS, 0,",
        "xdp/mine, UNSPEC, CGROUP_INET_INGRESS, 0,",
    })
    void setsTypeFlagsAndTarget(String section, ProgramType type, AttachType attach, int flags, String target) {
        ProgramSpec program = ProgramSpec.of("p", section);
        assertThat(program.type()).isEqualTo(type);
        assertThat(program.attachType()).isEqualTo(attach.number());
        assertThat(program.flags()).isEqualTo(flags);
        assertThat(program.attachTarget()).isEqualTo(Optional.ofNullable(target));
    }

    @Test
    void questionMarkMakesAProgramOptionalInAnySection() {
        ProgramSpec program = ProgramSpec.of("p", "?tc").withSection("xdp");
        assertThat(program.autoload()).isFalse();
        assertThat(program.section()).isEqualTo("xdp");
        assertThat(program.type()).isEqualTo(ProgramType.XDP);
    }
}
