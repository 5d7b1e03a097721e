package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BisectTest extends CommandLineTest {
    private static final String BISECT = "bisect --on model:4.19 --on model:6.1 --on model:6.12 --on model:6.18";

    @Test
    void findsTheFirstChangeAndTheBehaviourBehindIt() {
        Run run = run(BISECT, example("signed_division.s"));
        assertThat(run.lines().getFirst()).startsWith("[1/4] model:4.19: skipped: ");
        assertThat(run.out())
                .contains("- model:6.1: rejected: BPF_ALU uses reserved fields", "the logs differ from line");
        assertThat(run.lines())
                .filteredOn(line -> line.startsWith("decided by: "))
                .hasSize(1);
        assertThat(run.lines()).endsWith("last unchanged: model:6.1", "first changed: model:6.12");
        assertThat(run.status()).isZero();
    }

    @Test
    void asksOfTheLogOrOfTheCount() {
        Path program = write("p.s", ACCEPTED);
        assertThat(run(BISECT, program).lines())
                .endsWith(
                        "The change may have come with a target that was skipped: model:4.19",
                        "no change: both ends answer alike");
        assertThat(run(BISECT + " --log-pattern", "^Live regs", program).lines())
                .endsWith("first changed: model:6.18");
        assertThat(run(BISECT + " --all --max-insns 2", example("signed_division.s"))
                        .lines())
                .endsWith("first changed: model:6.12");
    }

    @Test
    void speaksGitBisectsExitStatuses() {
        String git = "bisect --git --on ";
        Path program = example("signed_division.s");
        assertThat(run(git + "model:6.12", program).status()).isZero();
        assertThat(run(git + "model:6.1", program).status()).isEqualTo(1);
        assertThat(run(git + "model:6.1 --invert", program).status()).isZero();
        assertThat(run(git + "model:6.12 --max-insns 2", program).status()).isEqualTo(1);
        assertThat(run(git + "model:4.19", program).status()).isEqualTo(125);
        assertThat(run(git + "model:6.12", folder.resolve("did-not-build.o")).status())
                .isEqualTo(125);
        assertThat(run(git + "vm:" + folder.resolve("bzImage"), program).status())
                .isEqualTo(125);
        assertThat(run(git + "modle:6.12", program).status()).isEqualTo(128);
        assertThat(run(git + "vm:6.12", program).status()).isEqualTo(128);
        assertThat(run(git + "model:6.12 --misspelt", program).status()).isEqualTo(128);
        assertThat(run(git + "model:6.12 --log-pattern (", program).status()).isEqualTo(128);
    }
}
