package dev.bpftwin.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.bpftwin.kernel.SourceLine;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierLogTest {
    private static final String LOG = """
            Global function count() doesn't return scalar. Only those are supported.
            0: R1=ctx() R10=fp0
            ; u64 *bytes = lookup(); @ count.c:15
            0: (18) r1 = 0xffff888006ae8c00       ; R1_w=map_ptr(map=m,ks=4,vs=8)
            2: (85) call bpf_map_lookup_elem#1    ; R0_w=scalar(var_off=(0x0; 0xff)) fp-8=mmmm???? refs=2
            mark_precise: frame0: last_idx 2 first_idx 0 subseq_idx -1
            3: (79) r2 = *(u64 *)(r0 +0)
            R0 invalid mem access 'scalar'
            verification time 81 usec
            stack depth 8
            processed 3 insns (limit 1000000) max_states_per_insn 0 total_states 1 peak_states 1 mark_read 0
            """;

    @Test
    void linesAfterAdviceAreCompared() {
        String advice = "\nVerification failed: a title\n\nReason:\n  some words\n\nSuggestion:\n  more words\n\n";
        String log = "first\n" + advice + "second\n" + advice + "third\n";
        assertThat(LogDifference.first(log, "first\nsecond\nthird\n", 1)).isEmpty();
        assertThat(LogDifference.first(log, "first\n", 1)).isPresent();
        String heading = "\nVerification failed: a title\n\n";
        assertThat(LogDifference.first(log, "first\n" + heading + "second\n" + heading + "third\n", 1))
                .isEmpty();
        assertThat(LogDifference.first(log, "first\n" + heading + "other\nthird\n", 1))
                .isPresent();
    }

    @Test
    void adviceAfterARejectionIsNoDifference() {
        String complaint = "0: (95) exit\nR0 !read_ok\n";
        String advice = "\nVerification failed: a title\n\nReason:\n  some words\n\n";
        String figures = "processed 1 insns (limit 1000000)\n";
        assertThat(LogDifference.first(complaint + advice + figures, complaint + figures, 1))
                .isEmpty();
        assertThat(LogDifference.first(complaint + advice, complaint, 1)).isEmpty();
        assertThat(LogDifference.first(complaint + advice + figures, complaint + figures.replace('1', '2'), 1))
                .isPresent();
    }

    @Test
    void typesEachLine() {
        VerifierLog log = VerifierLog.parse(LOG);
        assertThat(log.lines())
                .map(line -> line.getClass().getSimpleName())
                .containsExactly(
                        "Note",
                        "State",
                        "Source",
                        "Instruction",
                        "Instruction",
                        "Note",
                        "Instruction",
                        "ErrorMessage",
                        "Summary",
                        "Summary",
                        "Summary");
        assertThat(((LogLine.Source) log.lines().get(2)).source())
                .isEqualTo(new SourceLine("count.c", 15, 0, "u64 *bytes = lookup();"));
        LogLine.Instruction call = (LogLine.Instruction) log.lines().get(4);
        assertThat(call.assembly()).isEqualTo("call bpf_map_lookup_elem#1");
        assertThat(call.values())
                .containsExactly(entry("R0", "scalar(var_off=(0x0; 0xff))"), entry("fp-8", "mmmm????"));
        assertThat(log.error()).isEqualTo("R0 invalid mem access 'scalar'");
        assertThat(log.lastInstruction().orElseThrow().index()).isEqualTo(3);
        assertThat(log.statistics().orElseThrow().stackDepths()).containsExactly(8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2025-03-01T10:00:00.1234567Z ",
                "[10:00:00] ",
                "Mar  1 10:00:00 box agent[7]: ",
                "[   12.345678] ",
                "Mar 01 10:00:00 ",
                "2025-03-01T10:00:00.123456Z 01O ",
                "[2025-03-01T10:00:00.123Z] ",
                "[10:00:00] :\t [Step 1/2] ",
                "[10:00:00]W:\t [Step 1/2] ",
                "\u001b_bk;t=1740823200000\u0007",
                "#12 3.456 ",
                "2025-03-01T10:00:00.1234567Z #12 3.456 2025/03/01 10:00:00 ",
                "\t",
                "\u001b[31m",
                "build\tRun tests\t2025-03-01T10:00:00.1Z "
            })
    void dropsWhatOtherProgramsPutBeforeEachLine(String prefix) {
        String pasted = LOG.lines().map(line -> prefix + line + " ").collect(Collectors.joining("\r\n"));
        assertThat(VerifierLog.parse(pasted)).isEqualTo(VerifierLog.parse(LOG));
    }

    @Test
    void joinsTheLinesThatGitLabBroke() {
        String stamp = "2025-03-01T10:00:00.123456Z 01O";
        String job = LOG.lines().map(line -> stamp + " " + line + "\n").collect(Collectors.joining());
        assertThat(VerifierLog.parse(job.replace("invalid mem", "inva\n" + stamp + "+lid mem")))
                .isEqualTo(VerifierLog.parse(LOG));
    }

    @Test
    void findsTheFailedLogInALoadersOutput() {
        String accepted =
                "processed 2 insns (limit 1000000) max_states_per_insn 0 total_states 0 peak_states 0 mark_read 0\n";
        String output = "starting\nlibbpf: prog 'p': -- BEGIN PROG LOAD LOG --\n" + LOG + "-- END PROG LOAD LOG --\n"
                + accepted + "Error: failed to load\n";
        assertThat(VerifierLog.parse(output)).isEqualTo(VerifierLog.parse(LOG));
        assertThat(VerifierLog.parse(accepted).error()).isEmpty();
    }

    @Test
    void comparisonIgnoresAddressesAndTheTime() {
        String again = LOG.replace("0xffff888006ae8c00", "0xff11000102030400").replace("81 usec", "1234 usec");
        assertThat(LogDifference.first(LOG, again, 3)).isEmpty();
    }

    @Test
    void comparisonIgnoresNothingElse() {
        assertThat(LogDifference.first(LOG, LOG.replace("0xffff888006ae8c00", "0x1234888006ae8c00"), 3))
                .isPresent();
        assertThat(LogDifference.first(LOG, LOG.replace("stack depth 8", "stack depth 8 "), 3))
                .isPresent();
        assertThat(LogDifference.first("a\nb\nc\nd\n", "a\nb\nc\n", 2))
                .contains(new LogDifference(4, List.of("b", "c"), List.of("d"), List.of()));
    }
}
