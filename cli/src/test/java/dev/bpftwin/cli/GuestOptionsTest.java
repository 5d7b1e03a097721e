package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that change a kernel, as far as they go without a VM. */
class GuestOptionsTest extends CommandLineTest {
    private static final String READS_THE_KERNEL = """
            .program peek kprobe/do_exit
            r1 = r10
            r1 += -8
            r2 = 8
            r3 = 0
            call bpf_probe_read_kernel
            exit
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --attach --on model:6.12             | --attach works only in a VM
            --attach --on host                   | --attach works only in a VM
            --lockdown integrity --on host       | --lockdown works only on a VM or a model
            --lockdown total --on model:6.12     | 'total' is not a level of lockdown
            """)
    void aTargetThatCannotHonourOneRefusesIt(String options, String complaint) {
        Run run = run("check " + options, write("p.s", READS_THE_KERNEL));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(complaint);
    }

    @ParameterizedTest
    @CsvSource({"none, 0", "Integrity, 0", "confidentiality, 1"})
    void aModelIsLockedDown(String level, int status) {
        assertThat(run("check --on model:6.12 --lockdown " + level, write("p.s", READS_THE_KERNEL))
                        .status())
                .isEqualTo(status);
    }

    @Test
    void aMatrixFileSetsThemAndTheCommandLineOverridesIt() {
        write("p.s", READS_THE_KERNEL);
        String start = "version: 1\ntargets: [model:6.12]\nobjects: [p.s]\n";
        Path locked = write("locked.yaml", start + "lockdown: confidentiality\nattach: false\n");
        assertThat(run("matrix --config", locked).status()).isEqualTo(1);
        assertThat(run("matrix --lockdown none --config", locked).status()).isZero();
        assertThat(run("matrix --config", write("attach.yaml", start + "attach: true\n"))
                        .err())
                .contains("only in a VM");
        assertThat(run("matrix --config", write("odd.yaml", start + "attach: maybe\n"))
                        .err())
                .contains("odd.yaml", "not true or false");
    }
}
