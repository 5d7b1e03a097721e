package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.ModelKernel;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class CompareTest extends CommandLineTest {
    @Test
    void theModelAgreesWithThisKernelOnTheExamples() throws IOException {
        Run run = run("compare", examples());
        assumeTrue(!run.err().contains("bpftwin: host: "), run.err());
        assertThat(run.out()).contains("Equal verdicts: 6 of 6.");
        if (!ModelKernel.series()
                .contains(KernelVersion.parse(System.getProperty("os.version")).series())) {
            // A series that was not checked may write other logs.
            return;
        }
        assertThat(run.out())
                .contains("both reject it: R0 invalid mem access 'map_value_or_null'")
                .endsWith(
                        "6 programs. Equal verdicts: 6 of 6. Equal statistics: 6 of 6. Equal level-2 logs: 6 of 6.\n");
        assertThat(run.status()).isZero();
    }

    @Test
    void twoSeriesAgreeOnTheExamplesOfflineButWriteOtherLogs() throws IOException {
        Run run = run("compare --on model:6.1 --on model:6.18", examples());
        assertThat(run.out())
                .contains("Equal verdicts: 6 of 6.", "the logs differ from line ", "\n    + Live regs before insn:\n");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void saysWhichTargetAloneAccepts() {
        String compare = "compare --on model:6.1 --on model:6.12 -l0";
        Run run = run(compare, example("signed_division.s"));
        assertThat(run.out())
                .contains("A: failure, EINVAL: BPF_ALU uses reserved fields", "Only A accepts 0, only B 1.");
        assertThat(run(compare + " -o csv", example("signed_division.s"))
                        .lines()
                        .get(1))
                .startsWith("signed_division.s,keep_half,verdict,not compared,failure,success,");
        assertThat(run(compare + " -o json", example("signed_division.s")).out())
                .contains("\"difference\" : \"verdict\"");
    }

    @Test
    void noAnswerIsNotAgreement() {
        Run run = run("compare --on model:4.19 --on " + MODEL, write("p.s", ACCEPTED));
        assertThat(run.out()).containsPattern("undecided +success").contains("Without an answer from both: 1.");
        assertThat(run.status()).isEqualTo(3);
    }
}
