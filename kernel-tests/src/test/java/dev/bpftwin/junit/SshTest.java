package dev.bpftwin.junit;

import static dev.bpftwin.junit.Fixtures.loop;
import static dev.bpftwin.junit.Fixtures.orSkip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.kernels.internal.running.RunningMachines;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.text.Escape;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ssh and Vagrant targets, against an sshd on loopback. */
class SshTest {
    private static final String SSHD = "/usr/sbin/sshd";
    private static final TargetOptions OPTIONS = TargetOptions.defaults();

    @TempDir
    static Path folder;

    private static Process sshd;
    private static Path settings;
    private static KernelFacts host;

    @BeforeAll
    static void startServer() throws Exception {
        assumeTrue(Tool.find(SSHD).isPresent() && Tool.find("ssh").isPresent(), "needs OpenSSH's server and client");
        try (Kernel kernel = orSkip(Target.parse("host")::open)) {
            host = kernel.facts();
        }
        Path key = folder.resolve("key");
        assertThat(run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key.toString())
                        .succeeded())
                .isTrue();
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path server = Files.writeString(folder.resolve("sshd_config"), """
                ListenAddress 127.0.0.1:%d
                HostKey %s
                AuthorizedKeysFile %s.pub
                PasswordAuthentication no
                StrictModes no
                PidFile none
                SetEnv TMPDIR=%s
                """.formatted(
                        port, key, key, Files.createDirectory(folder.resolve("remote"))));
        settings = Files.writeString(folder.resolve("ssh_config"), """
                Host box
                  HostName 127.0.0.1
                  Port %d
                  UserKnownHostsFile /dev/null
                  StrictHostKeyChecking no
                  IdentityFile %s
                  IdentitiesOnly yes
                  IdentityAgent none
                  LogLevel ERROR
                """.formatted(port, key));
        // The service's own start-up would make this.
        Files.createDirectories(Path.of("/run/sshd"));
        sshd = new ProcessBuilder(SSHD, "-D", "-e", "-f", server.toString()).start();
        assertThat(sshd.errorReader().readLine()).contains("listening");
    }

    @AfterAll
    static void stopServer() throws InterruptedException {
        if (sshd != null) {
            sshd.destroy();
            sshd.waitFor();
        }
    }

    private static Tool.Result run(String... command) {
        return Tool.run(Duration.ofMinutes(2), List.of(command));
    }

    private static String script(String name, String body) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return file.toString();
    }

    private static void assertReachesThisMachine(Supplier<Kernel> target) {
        try (Kernel kernel = target.get()) {
            assertThat(kernel.facts().release()).isEqualTo(host.release());
            assertThat(kernel.facts().btf().map(btf -> btf.typeCount()))
                    .isEqualTo(host.btf().map(btf -> btf.typeCount()));
            assertThat(kernel.loadProgram(loop(3).build()).verdict()).isEqualTo(Verdict.ACCEPTED);
            assertThat(folder.resolve("remote")).isNotEmptyDirectory();
        }
        assertThat(folder.resolve("remote")).isEmptyDirectory();
    }

    @Test
    void copiesTheStubOverAndRemovesIt() {
        assertReachesThisMachine(RunningMachines.ssh("box", settings.toString(), OPTIONS));
    }

    @Test
    void refusalIsPassedOn() {
        assertThatThrownBy(RunningMachines.ssh("no-such-user@box", settings.toString(), OPTIONS)::get)
                .isInstanceOf(KernelUnavailableException.class)
                .hasMessageContaining("Permission denied");
    }

    @Test
    void vagrantMachineIsReachedByItsSshConfig() throws IOException {
        String vagrant = script(
                "running",
                "[ \"$*\" = 'ssh-config box' ] && echo 'a warning' && cat " + Escape.shell(settings.toString()));
        assertReachesThisMachine(RunningMachines.vagrant(vagrant, "box", OPTIONS));
    }

    @Test
    void vagrantfileIsValidAndAMachineMustBeUp() throws IOException {
        assumeTrue(Tool.find("vagrant").isPresent(), "needs Vagrant");
        Files.copy(Path.of("../vagrant/Vagrantfile"), folder.resolve("Vagrantfile"));
        String vagrant = script(
                "vagrant",
                "cd " + Escape.shell(folder.toString())
                        + " && VAGRANT_HOME=$PWD/home VAGRANT_CHECKPOINT_DISABLE=1 exec vagrant \"$@\"");
        assertThat(run(vagrant, "validate", "--ignore-provider").output()).contains("validated successfully");
        assertThatThrownBy(RunningMachines.vagrant(vagrant, "debian-12", OPTIONS)::get)
                .isInstanceOf(KernelUnavailableException.class)
                .hasMessageContaining("vagrant up debian-12");
    }
}
