package dev.bpftwin.bridge.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ModuleBtf;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactsTest {
    private static Function<String, Optional<byte[]>> files(Map<String, String> texts) {
        return path -> Optional.ofNullable(texts.get(path)).map(text -> text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            6.1.0-25-amd64    | (gcc (Debian 6.1.7-1)) #1 SMP Debian 6.1.106-3 (2024-08-26)               | 6.1.106
            5.15.0-91-generic | (gcc (Ubuntu 11.4.0-1)) #101-Ubuntu SMP (Ubuntu 5.15.0-91.101 5.15.131)   | 5.15.131
            6.12.41+deb13     | (gcc (Debian 14.2.0-19)) #1 SMP Debian 6.12.41-1 (2025-08-12)             | 6.12.41
            6.16-amd64        | (gcc) #1 SMP Debian 6.16.3-1~exp1                                         | 6.16.3
            6.9.0-rc3         | (gcc (Debian 6.9.4-1)) #7 SMP                                             | 6.9.0
            """)
    void bannerGivesTheUpstreamVersion(String release, String rest, String version) {
        Banner banner = Banner.parse("Linux version " + release + " " + rest).orElseThrow();
        assertThat(banner.release()).isEqualTo(release);
        assertThat(banner.version()).hasToString(version);
    }

    @Test
    void factsComeFromTheMachinesFiles() {
        KernelFacts facts = new MachineFacts(
                files(Map.of(
                        "/proc/version", "Linux version 6.8.0-45-generic (gcc) #45-Ubuntu SMP\n",
                        "/proc/version_signature", "Ubuntu 6.8.0-45.45-generic 6.8.12\n",
                        "/proc/config.gz", "damaged",
                        "/boot/config-6.8.0-45-generic", "CONFIG_BPF_JIT=y\n",
                        "/sys/devices/system/cpu/possible", "0-63\n",
                        "/proc/kallsyms", """
                                ffffffff81000000 t twice
                                ffffffff81000010 t twice
                                ffffffffc0000000 T in_module\t[module]
                                """)),
                "x86_64",
                base -> List.of());
        assertThat(facts.version()).hasToString("6.8.12");
        assertThat(facts.possibleCpus()).isEqualTo(64);
        assertThat(facts.config().orElseThrow().isBuiltIn("CONFIG_BPF_JIT")).isTrue();
        assertThat(facts.btf()).isEmpty();
        assertThat(facts.symbols().orElseThrow().address("twice")).hasValue(0xffffffff81000000L);
        assertThat(facts.symbols().orElseThrow().address("in_module")).hasValue(0xffffffffc0000000L);
        assertThat(facts.symbols().orElseThrow().address("twic")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none [integrity] confidentiality | quiet                          | LSM                    | INTEGRITY
            [none] integrity confidentiality | lockdown=integrity             | LSM                    | NONE
            ''                               | quiet lockdown=confidentiality | LSM                    | CONFIDENTIALITY
            ''                               | quiet lockdown=confidentiality | OTHER                  | NONE
            ''                               | nolockdown=integrity           | LSM                    | NONE
            """)
    void lockdownIsWhatTheKernelReportsOrElseWasBootedWith(
            String report, String commandLine, String option, Lockdown expected) {
        KernelFacts facts = new MachineFacts(
                files(Map.of(
                        "/proc/version",
                        "Linux version 6.8.0 (gcc) #1",
                        "/boot/config-6.8.0",
                        "CONFIG_SECURITY_LOCKDOWN_" + option + "=y\n",
                        "/proc/cmdline",
                        commandLine,
                        "/sys/kernel/security/lockdown",
                        report)),
                "x86_64",
                base -> List.of());
        assertThat(facts.lockdown()).isEqualTo(expected);
    }

    @Test
    void modulesAreTheFilesBesideTheKernelsTypes(@TempDir Path folder) throws IOException {
        BtfBuilder types = new BtfBuilder();
        types.add(new BtfType.Int("int", 4, 0, 0, 32));
        for (String name : List.of("vmlinux", "first", "second")) {
            Files.write(folder.resolve(name), types.bytes(ByteOrder.LITTLE_ENDIAN));
        }
        Files.writeString(folder.resolve("damaged"), "not BTF");
        List<ModuleBtf> modules = ModuleFiles.read(folder.toFile(), types.build());
        assertThat(modules).extracting(ModuleBtf::name).containsExactly("first", "second");
        assertThat(modules).extracting(module -> module.descriptor().number()).doesNotHaveDuplicates();
        assertThat(modules.get(0).btf().firstId()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "0000000000000000, 0, 0 0 4294967295, /none,       sudo",
        "00000000a80425fb, 2, 0 0 4294967295, /.dockerenv, --cap-add SYS_ADMIN",
        "000001ffffffffff, 0, 0 1000 1,       /none,       user namespace",
        "000001ffffffffff, 2, 0 0 4294967295, /none,       seccomp",
        "000001ffffffffff, 0, 0 0 4294967295, /none,       SELinux"
    })
    void adviceFitsTheObstacle(String capabilities, int seccomp, String users, String marker, String advice) {
        Privileges privileges = Privileges.read(files(Map.of(
                "/proc/self/status",
                "CapEff:\t" + capabilities + "\nSeccomp:\t" + seccomp + "\n",
                "/proc/self/uid_map",
                users,
                "/proc/sys/kernel/unprivileged_bpf_disabled",
                "2\n",
                marker,
                "")));
        assertThat(privileges.explain(Errno.EPERM)).contains("EPERM", advice, "need no privileges");
    }
}
