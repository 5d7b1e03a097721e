package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class MatrixTest extends CommandLineTest {
    private static final String MATRIX = "matrix --on model:6.1 --on model:6.18";

    @Test
    void allModelsSumEachProgramUp() {
        Path clock = write("clock.s", "call bpf_ktime_get_coarse_ns\nr0 = 0\nexit\n");
        Run run = run("matrix --on model:all", example("signed_division.s"), clock, write("fine.s", ACCEPTED));
        assertThat(run.out())
                .containsPattern("fine.s/\\w+ loads on 5.10 and later\n")
                .containsPattern("clock.s/\\w+ loads on 5.15 and later; 5.10 lacks bpf_ktime_get_coarse_ns\n")
                .contains(
                        "signed_division.s/keep_half loads on 6.6 and later; 5.10 to 6.1 say: BPF_ALU uses reserved fields\n");
        assertThat(run("matrix --on model:6.1 --on model:6.12", clock).out()).doesNotContain("loads on");
        assertThat(run("bisect --on model:all", clock).lines()).endsWith("first changed: model:5.15");
        assertThat(run("bisect --models", example("signed_division.s")).lines()).endsWith("first changed: model:6.6");
        assertThat(run("check --on model:all", clock).err()).contains("only matrix and bisect take");
    }

    @Test
    void showsProgramsByKernels() {
        Run run = run(MATRIX, example("signed_division.s"), write("plain.s", ACCEPTED));
        assertThat(run.out()).isEqualTo("""
                File               Program    model:6.1  model:6.18  Of limit
                -----------------  ---------  ---------  ----------  --------
                plain.s            main       ok 2       ok 2           <0.1%
                signed_division.s  keep_half  REJECTED   ok 3           <0.1%
                -----------------  ---------  ---------  ----------  --------
                signed_division.s/keep_half on model:6.1: BPF_ALU uses reserved fields
                2 programs on 2 targets: 3 accepted, 0 not accepted as expected, 1 failed, 0 without an answer.
                """);
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void theExamplesMatrixFilePasses() {
        Run run = run("matrix -c", example("bpftwin.yaml"));
        assertThat(run.out()).contains("7 programs on 3 targets: 17 accepted, 4 not accepted as expected, 0 failed");
        assertThat(run.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expect-rejected: [bad.s]                               | 0 | 1 not accepted as expected
            expect-rejected: [{program: bad.s, message: read_ok}]  | 0 | 1 not accepted as expected
            expect-rejected: [{program: bad.s, message: loop}]     | 1 | rejected, but not with 'loop'
            expect-rejected: [{program: bad.s, on: 'vm:*'}]        | 1 | 1 failed
            expect-rejected: [main]                                | 1 | the matrix file expects a rejection
            filters: ['!bad.s']                                    | 0 | 1 program on
            filters: [!bad.s ]                                     | 2 | quote one that starts with !
            filters: [misspelt]                                    | 2 | no program was loaded
            expect-reject: [bad.s]                                 | 2 | unknown key 'expect-reject'
            presets: {other.o: [a = 1]}                            | 2 | no object matches
            targets: [host]                                        | 2 | Duplicate field
            """)
    void aMatrixFileSaysWhatToExpect(String line, int status, String message) {
        write("project/bad.s", REJECTED);
        write("project/good.s", ACCEPTED);
        Run run =
                run("matrix -c", write("project/m.yaml", "version: 1\ntargets: [model:6.18]\nobjects: '*.s'\n" + line));
        assertThat(run.out() + run.err()).contains(message);
        assertThat(run.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({"base.json", "base.csv"})
    void aBaselineFailsOnlyWhatGotWorse(String name) {
        Path known = write("known.s", REJECTED);
        Path program = write("p.s", "r0 = 0\n".repeat(19) + "exit");
        run(MATRIX + " --report", folder.resolve(name), known, program);
        String against = MATRIX + " --baseline " + folder.resolve(name);
        assertThat(run(against, known, write("p.s", "r0 = 0\n".repeat(21) + "exit"))
                        .status())
                .isZero();
        Run grown = run(against, known, write("p.s", "r0 = 0\n".repeat(22) + "exit"));
        assertThat(grown.out()).contains("23 instructions, +15.0% on the baseline's 20");
        assertThat(grown.status()).isEqualTo(1);
        assertThat(run(against + " --threshold 15", known, program).status()).isZero();
        assertThat(run(against, write("known.s", ACCEPTED)).status()).isZero();
        assertThat(run(against, write("p.s", REJECTED)).out()).contains("(baseline: success)", "2 failed");
        assertThat(run(against, write("new.s", REJECTED)).out()).contains("(not in the baseline)", "2 failed");
    }

    @Test
    void shardsMergeIntoTheWholeRun() throws IOException {
        List<Path> parts = List.of(folder.resolve("1.jsonl"), folder.resolve("2.jsonl"), folder.resolve("3.jsonl"));
        for (int i = 0; i < 3; i++) {
            run(MATRIX + " --shard " + (i + 1) + "/3 --results", parts.get(i), examples());
        }
        assertThat(run("matrix --merge", parts.toArray())).isEqualTo(run(MATRIX, examples()));
        Run partial = run("matrix --merge -f !missing*", parts.get(0), parts.get(2));
        assertThat(partial.out()).contains("Incomplete: shard 2/3 is missing");
        assertThat(partial.status()).isEqualTo(3);
    }

    @Test
    void oneBadShardDoesNotStopTheMerge() {
        Path good = folder.resolve("good.jsonl");
        run(MATRIX + " --results", good, write("p.s", ACCEPTED));
        Run run = run("matrix --merge", write("empty.jsonl", ""), folder.resolve("lost.jsonl"), good);
        assertThat(run.out()).contains("empty.jsonl could not be read", "1 program on 2 targets: 2 accepted");
        assertThat(run.err()).contains("empty.jsonl: ", "lost.jsonl: no such file");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aPatternThatFindsNothingDoesNotStopTheOthers() {
        write("p.s", ACCEPTED);
        Run run = run(MATRIX + " -c", write("m.yaml", "version: 1\nobjects: ['*.o', 'lost/*.o', '*.s']"));
        assertThat(run.out()).contains("Incomplete: no file matches *.o", "1 program on 2 targets: 2 accepted");
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "explain", "matrix", "compare --on model:6.12"})
    void oneBadFileStopsNoCommand(String command) throws IOException {
        byte[] whole = Files.readAllBytes(example("xdp_filter.o"));
        Path cut = Files.write(folder.resolve("cut.o"), Arrays.copyOf(whole, whole.length / 2));
        Run run = run(command + " --on " + MODEL, cut, folder.resolve("lost.o"), folder, write("z.s", REJECTED));
        assertThat(run.out()).contains("z.s");
        assertThat(run.err()).contains("cut.o: ", "lost.o: no such file", ": is a folder");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aBaselineWithoutCountsIsRemarkedOn() {
        Path baseline = write("base.csv", "file,prog,verdict\np.s,main,success\n");
        Run run = run(MATRIX + " --baseline", baseline, write("p.s", ACCEPTED));
        assertThat(run.err()).contains("base.csv has no instruction counts");
        assertThat(run.status()).isZero();
    }

    @Test
    void anInterruptedRunResumes() throws IOException {
        Path results = folder.resolve("results.jsonl");
        Object[] arguments = {results, write("a.s", ACCEPTED), write("b.s", ACCEPTED), write("c.s", ACCEPTED)};
        String command = "matrix -j1 -o csv --on model:6.18 --resume --results";
        run(command, arguments);
        List<String> lines = Files.readAllLines(results);
        // The marked count shows which results come from the file. The cut falls within the third.
        String cut =
                String.join("\n", lines.subList(0, 3)) + "\n" + lines.get(3).substring(0, 100);
        Files.writeString(results, cut.replace("\"total_insns\":2", "\"total_insns\":777"));
        assertThat(run("matrix --merge", results).out()).contains("did not finish");

        write("b.s", "r0 = 1\n" + ACCEPTED);
        assertThat(run(command, arguments).lines().subList(1, 4))
                .map(row -> row.split(",", -1)[4])
                .containsExactly("777", "3", "2");
        assertThat(run("matrix --merge", results).status()).isZero();
    }

    @Test
    void resultsDoNotReplaceAnotherKindOfFile() {
        Path program = write("p.s", ACCEPTED);
        assertThat(run(MATRIX + " --results", program, program).status()).isEqualTo(2);
        assertThat(program).hasContent(ACCEPTED);
    }

    @Test
    void namesStayTextInXmlAndMarkdown() throws Exception {
        Path xml = folder.resolve("out/report.xml");
        Run run = run(
                MATRIX + " -o markdown --report", xml, write("<b>|\"&\u001b.s", REJECTED), write("fine.s", ACCEPTED));
        assertThat(run.out()).contains("| \\<b\\>\\|\"\\&\\\\x1b.s/main | **REJECTED** | **REJECTED** |");
        Document report =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(xml.toFile());
        assertThat(report.getElementsByTagName("testcase").getLength()).isEqualTo(4);
        assertThat(((Element) report.getElementsByTagName("testsuite").item(0)).getAttribute("failures"))
                .isEqualTo("1");
        Element failure = (Element) report.getElementsByTagName("failure").item(0);
        assertThat(((Element) failure.getParentNode()).getAttribute("classname"))
                .isEqualTo("<b>|\"&\\x1b.s");
        assertThat(failure.getTextContent()).contains("0: (bf) r0 = r2", "R2 !read_ok");
    }
}
