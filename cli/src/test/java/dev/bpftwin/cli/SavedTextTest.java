package dev.bpftwin.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Each kind of text file gives the same result as people save it as when it is clean. */
class SavedTextTest extends CommandLineTest {
    private static final String CHECK = "check -o csv -e prog,verdict,insns --on " + MODEL;

    /** Holds a command to what it says of the clean text: in each way of saving that, and for each retyped form. */
    private void assertAlike(Function<Path, Run> command, String expected, String name, String clean, String... retyped)
            throws IOException {
        Path file = write(name, clean);
        Run reference = command.apply(file);
        assertThat(reference.out()).contains(expected);
        String windows = clean.replace("\n", "\r\n");
        Map<String, byte[]> saved = Map.of(
                "a byte-order mark", ("\ufeff" + clean).getBytes(UTF_8),
                "CRLF", windows.getBytes(UTF_8),
                "UTF-16 from PowerShell", ("\ufeff" + windows).getBytes(UTF_16LE),
                "UTF-16 with no mark", clean.getBytes(UTF_16BE),
                "blank lines", ("\n" + clean.replace("\n", "\n\n")).getBytes(UTF_8),
                "stray spaces", ("  " + clean.replace("\n", " \t\n  ")).getBytes(UTF_8),
                "no last line break", clean.stripTrailing().getBytes(UTF_8));
        for (Map.Entry<String, byte[]> form : saved.entrySet()) {
            Files.write(file, form.getValue());
            assertThat(command.apply(file)).as(form.getKey()).isEqualTo(reference);
        }
        for (String text : retyped) {
            assertThat(command.apply(write(name, text))).as(text).isEqualTo(reference);
        }
    }

    @Test
    void aBaseline() throws IOException {
        Path good = write("good.s", ACCEPTED);
        Path bad = write("bad.s", REJECTED);
        assertAlike(
                file -> run("matrix --on " + MODEL + " --baseline", file, good, bad),
                "+100.0% on the baseline's 1\n2 programs on 1 target: 0 accepted, 1 not accepted as expected",
                "base.csv",
                """
                file_name,prog_name,verdict,total_insns,target
                good.s,main,success,1,model:6.18
                bad.s,main,failure,1,model:6.18
                """,
                """
                sep=;
                File Name; Prog Name; VERDICT; Total Insns; Target
                good.s; main; Success; 1E+00; Model:6.18
                ;;;;
                "bad.s"; main; FAILURE; 1,00; MODEL: 6.18
                """);
    }

    @Test
    void aListOfFilters() throws IOException {
        assertAlike(
                file -> run(CHECK, example("tc_counter.o"), example("connect_audit.o"), "-f", "@" + file),
                "total_insns\ncount_ingress,success,42\n",
                "filters.txt",
                "# not on the way out\n!tc_counter.o/count_egress\n!verdict=failure\ninsns>40\n",
                "! tc_counter.o / count_egress\n!Verdict = FAILURE\nINSNS > 40\n");
    }

    @Test
    void aListOfPresets() throws IOException {
        assertAlike(
                file -> run(CHECK, example("connect_audit.o"), "-G", "@" + file),
                "audit_connect,success,64",
                "presets.txt",
                "policy.refused_port = 0x1f\npolicy.mode = ENFORCE\n",
                "policy . refused_port=0X1F\npolicy.mode\u00a0=\u00a0enforce\n");
    }

    @Test
    void listsOfFilesAndOfTargets() throws IOException {
        Path program = write("p.s", ACCEPTED);
        assertAlike(file -> run(CHECK, "@" + file), "main,success,2", "files.txt", program + "\n");
        assertAlike(
                file -> run("matrix", program, "--on", "@" + file),
                "model:6.1  model:6.18",
                "targets.txt",
                "model:6.1\nmodel:6.18\n",
                "Model:6.1\nMODEL: 6.18\n");
    }

    @Test
    void aMatrixFile() throws IOException {
        write("bad.s", REJECTED);
        assertAlike(file -> run("matrix -c", file), "1 not accepted as expected, 0 failed", "m.yaml", """
                version: 1
                targets: [model:6.18]
                objects: ['*.s']
                caps: bpf,perfmon
                expect-rejected:
                  - program: bad.s
                    on: [model:6.18]
                    message: read_ok
                """, """
                Version: "1"
                TARGETS: [Model:6.18]
                Objects: ' *.s '
                Caps: [CAP_BPF, Perfmon]
                Expect_Rejected:
                  - Program: bad.s
                    ON: 'MODEL: 6.*'
                    Message: READ_OK
                """);
    }

    @Test
    void assembly() throws IOException {
        assertAlike(
                file -> run(CHECK, file),
                "p,success,3",
                "p.s",
                ".map m hash key=4 value=8 entries=1\n.program p xdp\nr1 = map[m]\nr0 = *(u32 *)(r10 -4)\nexit\n",
                ".MAP m HASH Key=4 VALUE=8 Entries=1\n.Program p xdp\nR1=MAP[m]\nR0 = *(U32*)(R10 - 4)\nEXIT\n");
    }

    @Test
    void aPastedLog() throws IOException {
        run(CHECK + " --log-dir", folder, example("missing_null_check.o"));
        String log = Files.readString(folder.resolve("missing_null_check.o/count_bytes.log"));
        assertAlike(
                file -> run("explain", file),
                "note: R0 comes from here",
                "job.log",
                log,
                log.replaceAll("(?m)^", "2025-03-01T10:00:00.1234567Z "),
                log.replaceAll("(?m)^", "[10:00:00] :\t [Step 2/3] "),
                log.replaceAll("(?m)^", "\u001b_bk;t=1740823200000\u0007"));
    }
}
