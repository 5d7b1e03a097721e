package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of release 0.1.0, which every later one must open. Add to them for a new version; never write them again. */
class StoredFormatsTest extends CommandLineTest {
    private static final Path STORED = Path.of("src/test/resources/stored");
    private static final Path PROGRAMS = STORED.resolve("two.s");
    private static final String MATRIX = "matrix --on model:6.12.50";

    @ParameterizedTest
    @ValueSource(strings = {"check-1.json", "check.csv", "matrix-1.json", "matrix.csv", "results-1.jsonl"})
    void resultsAreShownAgain(String name) {
        assertThat(run("check -R -o csv -e file,prog,verdict,insns,prog_size,prog_type", STORED.resolve(name))
                        .lines())
                .containsExactly(
                        "file_name,prog_name,verdict,total_insns,prog_size,prog_type",
                        "two.s,halve,success,3,3,socket_filter",
                        "two.s,unset,failure,1,2,socket_filter");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check-1.json", "check.csv", "matrix-1.json", "matrix.csv", "results-1.jsonl"})
    void resultsServeAsABaseline(String name) throws IOException {
        Path grown = write("two.s", Files.readString(PROGRAMS).replace("r0 = 8", "r0 = 4\nr0 += 4"));
        assertThat(run(MATRIX + " --baseline", STORED.resolve(name), grown).out())
                .contains("4 instructions, +33.3% on the baseline's 3", "1 not accepted as expected, 1 failed");
    }

    @Test
    void aResultsFileIsMergedAndResumed() throws IOException {
        Path stored = STORED.resolve("results-1.jsonl");
        assertThat(run("matrix --merge", stored)).isEqualTo(run(MATRIX, PROGRAMS));
        // The marked count shows that the line was kept.
        Path marked = write("r.jsonl", Files.readString(stored).replace("\"total_insns\":3", "\"total_insns\":777"));
        assertThat(run(MATRIX + " --resume --results", marked, PROGRAMS).out()).contains("ok 777");
    }

    @Test
    void aMatrixFileKeepsItsMeaning() {
        Run run = run("matrix -c", STORED.resolve("matrix-file-1.yaml"));
        assertThat(run.out())
                .contains("ok 83", "3 programs on 2 targets: 3 accepted, 3 not accepted as expected, 0 failed");
        assertThat(run.status()).isZero();
    }
}
