package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest extends CommandLineTest {
    private static final String EXPLAIN = "explain --on " + MODEL;

    /** Returns a program's log as it looks when copied from a CI job. */
    private Path pastedLog(Path program, String target, int level) {
        String log = run("check -v -l" + level + " --on " + target, program).out();
        return write(
                "job.log",
                log.lines().map(line -> "2025-03-01T10:00:00.1234567Z " + line).collect(Collectors.joining("\r\n")));
    }

    @Test
    void pointsAtTheLineTheValueItsOriginAndTheFix() {
        Run run = run(EXPLAIN, example("missing_null_check.o"));
        assertThat(run.out())
                .containsSubsequence(
                        "error: a pointer that may be null is used without a check",
                        "--> missing_null_check.c:17:12",
                        "   17 | *bytes += skb->len;\n      |        ^\n",
                        "R0 is a pointer to a value of the map bytes_seen (8 bytes), or null",
                        "note: R0 comes from here",
                        "   15 | u64 *bytes = bpf_map_lookup_elem(",
                        "help: Test it first");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run(EXPLAIN, example("xdp_filter.o")).status()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"model:6.1, 1", "model:6.12, 2", "model:6.18, 1"})
    void explainsAPastedLogOfAnyKernel(String target, int level) {
        Run run = run("explain", pastedLog(example("missing_null_check.o"), target, level));
        assertThat(run.out())
                .containsSubsequence(
                        "may be null", "| *bytes += skb->len;", "R0 comes from here", "bpf_map_lookup_elem(");
        assertThat(run.status()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r0 = r2~exit                                                    | read before it is set | instruction 0: r0 = r2
            r1 = *(u32 *)(r1 +0)~r0 = *(u8 *)(r1 +14)~exit                  | past the end of the packet | 0 bytes are known to be there
            r3 = 7~*(u64 *)(r10 -8) = r3~r4 = *(u64 *)(r10 -8)~r0 = *(u8 *)(r4 +0)~exit | number is used as a pointer | instruction 0: r3 = 7
            r0 = 0~top: goto top                                            | may never end | bpf_loop()
            .map ring ringbuf entries=4096~r1 = map[ring]~r2 = 8~r3 = 0~call bpf_ringbuf_reserve~r0 = 0~exit | not released | instruction 4: call bpf_ringbuf_reserve
            """)
    void theModelAndItsLogTellTheSameStory(String lines, String problem, String detail) {
        Path program = write("p.s", ".program p xdp\n" + lines.replace('~', '\n'));
        assertThat(run(EXPLAIN, program).out()).contains(problem, detail);
        assertThat(run("explain", pastedLog(program, MODEL, 1)).out()).contains(problem, detail);
    }

    @Test
    void showsWhichLoopUsedUpTheBudget() {
        Path program = write("loops.s", """
                r0 = 0
                short: r0 += 1
                if r0 < 1000 goto short
                long: r0 += 1
                r1 = r0
                if r0 < 5000000 goto long
                exit
                """);
        assertThat(run(EXPLAIN, program).out())
                .contains("takes more than the verifier allows")
                .containsPattern("99\\.8% #+ +instructions 3 to 5, .*\n.* 0\\.2% +instructions 1 to 2, 1000 rounds");
    }

    @Test
    void tellsAHarmlessLogFromOtherText() {
        Run harmless = run("explain", pastedLog(example("xdp_filter.o"), MODEL, 2));
        assertThat(harmless.out()).contains("no complaint");
        assertThat(harmless.status()).isZero();
        Run other = run("explain", write("notes.txt", "milk\neggs\n"));
        assertThat(other.err()).contains("notes.txt: neither a BPF object nor a verifier log");
        assertThat(other.status()).isEqualTo(2);
    }
}
