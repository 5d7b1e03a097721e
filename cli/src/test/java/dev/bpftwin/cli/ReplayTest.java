package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest extends CommandLineTest {
    private static final String BEFORE = """
            file_name,prog_name,verdict,total_insns
            a.o,one,success,800
            a.o,two,failure,0
            b.o,one,success,30
            b.o,six,success,100
            """;
    private static final String AFTER = """
            file_name,prog_name,verdict,total_insns
            a.o,one,success,801
            a.o,two,success,7
            b.o,one,success,10
            c.o,new,success,5
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -s insns                      | 800 100 30 0
            -s insns^ -n 2                | 0 30
            -s verdict,prog!              | 0 100 800 30
            -f one                        | 800 30
            -f b.o/                       | 30 100
            -f /t* -f b*/s*               | 0 100
            -f !a.o                       | 30 100
            -f insns>=100                 | 800 100
            -f verdict=FAIL -f insns=30   | 0 30
            -f !insns<>30                 | 30
            """)
    void sortsAndFilters(String flags, String expected) {
        Run run = run("check -R -o csv -e insns " + flags, write("a.csv", BEFORE));
        assertThat(String.join(" ", run.lines())).isEqualTo("total_insns " + expected);
    }

    @Test
    void comparesTwoRuns() {
        Run run = run("check -C -e file,prog,verdict,insns", write("a.csv", BEFORE), write("b.csv", AFTER));
        assertThat(run.out()).isEqualTo("""
                File  Program  Verdict (A)  Verdict (B)  Verdict (DIFF)  Insns (A)  Insns (B)  Insns  (DIFF)
                ----  -------  -----------  -----------  --------------  ---------  ---------  -------------
                a.o   one      success      success      MATCH                 800        801    +1 (+0.12%)
                a.o   two      failure      success      MISMATCH                0          7  +7 (+100.00%)
                b.o   one      success      success      MATCH                  30         10  -20 (-66.67%)
                b.o   six      success      N/A          N/A                   100        N/A            N/A
                c.o   new      N/A          success      N/A                   N/A          5            N/A
                ----  -------  -----------  -----------  --------------  ---------  ---------  -------------
                """);
        Run changed = run(
                "check -C -o csv -e prog,insns -f a.o -f verdict_diff=mismatch",
                folder.resolve("a.csv"),
                folder.resolve("b.csv"));
        assertThat(changed.lines())
                .containsExactly(
                        "prog_name,total_insns_base,total_insns_comp,total_insns_diff", "two,0,7,+7 (+100.00%)");
    }

    @Test
    void readsWhatASpreadsheetSaved() throws IOException {
        String saved = "Verifier results\r\n"
                + BEFORE.replace(",", " ; ")
                        .replace("success", "\"SUCCESS\"")
                        .replace("\n", "\r\n;;;\r\n")
                        .replace("file_name", "File_Name");
        Path file = Files.writeString(folder.resolve("saved.csv"), saved, StandardCharsets.UTF_16);
        assertThat(run("check -R -o csv -e file,prog,verdict,insns", file).out())
                .isEqualTo(BEFORE);
    }

    @Test
    void readsNumbersAsASpreadsheetFormatsThem() {
        Path file = write("n.csv", "file;prog;insns\na;a;12,471\na;b;1.000.000\na;c;32.0\na;d;3.2E+01\na;e;12 471\n");
        assertThat(run("check -R -o csv -e insns", file).lines())
                .containsExactly("total_insns", "12471", "1000000", "32", "32", "12471");
    }

    @Test
    void refusesARowThatHasLostItsFileButNotANamelessProgram() {
        assertThat(run("check -R", write("n.csv", "file,prog,insns\n,p,3\n")).err())
                .contains("n.csv: line 2: the name of the file is empty");
        assertThat(run("check -R -o csv -e file,prog,insns", write("p.csv", "file,prog,insns\na.o,,3\n"))
                        .out())
                .contains("a.o,,3");
    }

    @Test
    void refusesALegacyCodePage() throws IOException {
        Path file = Files.writeString(folder.resolve("old.csv"), "file,prog\ncafé.o,p\n", StandardCharsets.ISO_8859_1);
        assertThat(run("check -R", file).err()).contains("old.csv: line 2 is neither UTF-8 nor UTF-16");
    }

    @Test
    void awkwardNamesSurviveCsvAndJson() {
        Path file = write("=a,\"b\".s", ACCEPTED);
        String csv = run("check -o csv -e file,prog,insns --on " + MODEL, file).out();
        assertThat(csv).contains("\"'=a,\"\"b\"\".s\",main,2");
        String json = run("check -R -o json", write("r.csv", csv)).out();
        assertThat(run("check -R -o csv -e file,prog,insns", write("r.json", json))
                        .out())
                .isEqualTo(csv);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b~1,2                               | no header row
            file,prog,insns~a,b,many              | line 2: total_insns is 'many'
            file,prog,insns~a,b,32.000            | '32.000', which is not a whole number
            file,prog,verdict~a,b                 | line 2: 2 fields
            file,prog~a,"b                        | not CSV
            {"format":"bpftwin-check","version":2} | has version 2
            {"format"                             | not JSON
            """)
    void namesTheFileAndTheFault(String lines, String message) {
        Run run = run("check -R", write("bad.csv", lines.replace('~', '\n')));
        assertThat(run.err()).contains("bad.csv: ", message);
        assertThat(run.status()).isEqualTo(2);
    }
}
