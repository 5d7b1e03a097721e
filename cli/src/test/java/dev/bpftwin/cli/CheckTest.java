package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.matrix.internal.input.Clang;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckTest extends CommandLineTest {
    private static final String CHECK = "check --on " + MODEL;

    @Test
    void listsEachProgramAndSaysWhyOneIsRejected() throws IOException {
        Run run = run(CHECK + " -e file,prog,verdict", examples());
        assertThat(run.out()).isEqualTo("""
                File                  Program        Verdict
                --------------------  -------------  -------
                connect_audit.o       audit_connect  success
                missing_null_check.o  count_bytes    failure
                rate_limit.o          limit_rate     success
                tc_counter.o          count_egress   success
                tc_counter.o          count_ingress  success
                xdp_filter.o          drop_blocked   success
                --------------------  -------------  -------
                Done. Processed 5 files, 6 programs. Skipped 0 files, 0 programs.
                """);
        assertThat(run.err()).contains("count_bytes: failure: R0 invalid mem access 'map_value_or_null'");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run(CHECK + " --exit-zero", examples()).status()).isZero();
        assertThat(run(CHECK + " -f !missing*", examples()).status()).isZero();
    }

    @Test
    void givesTheStageErrnoAndReasonOnRequest() {
        Path badMap = write("map.s", ".map m hash key=0 value=8 entries=1\nr1 = map[m]\n" + ACCEPTED);
        Run run = run(CHECK + " -o csv -e file,stage,errno,reason", write("bad.s", REJECTED), badMap);
        assertThat(run.lines().get(1)).isEqualTo("bad.s,verifier,13,R2 !read_ok");
        assertThat(run.lines().get(2)).startsWith("map.s,map,22,");
    }

    @Test
    void oneBadFileDoesNotStopTheOthers() {
        Run run = run(
                CHECK + " -o csv -e file",
                write("a.o", "text"),
                write("b.s", "nonsense"),
                folder.resolve("c.o"),
                write("d.s", ACCEPTED));
        assertThat(run.lines()).containsExactly("file_name", "d.s");
        assertThat(run.err()).contains("a.o: not a BPF object", "b.s: line 1: not an instruction", "c.o: no such file");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void hugeFilesAreJudgedWithoutBeingRead() throws IOException {
        Path foreign = folder.resolve("disk.img");
        Path source = folder.resolve("huge.s");
        for (Path path : List.of(foreign, source)) {
            try (RandomAccessFile sparse = new RandomAccessFile(path.toFile(), "rw")) {
                sparse.setLength(600 << 20);
            }
        }
        Run run = run(CHECK + " -o csv -e file", foreign, source, write("d.s", ACCEPTED));
        assertThat(run.lines()).containsExactly("file_name", "d.s");
        assertThat(run.err()).contains("disk.img: not a BPF object", "huge.s: larger than the limit of 512 MiB");
    }

    @Test
    void filesOfOneNameKeepApartAndLogsStayInTheirFolder() throws IOException {
        Path logs = folder.resolve("logs");
        Run run = run(
                CHECK + " -l2 -o csv -e verdict --log-dir",
                logs,
                write("a/p.s", ACCEPTED),
                write("b/p.s", REJECTED),
                write("dots.s", ".program .. xdp\n" + ACCEPTED));
        assertThat(run.lines()).containsExactlyInAnyOrder("verdict", "success", "failure", "success");
        try (var files = Files.walk(logs)) {
            assertThat(files.filter(Files::isRegularFile)).hasSize(3);
        }
        assertThat(logs.resolve("dots.s/%2e%2e.log")).content().contains("0: (b7) r0 = 0", "verification time");
    }

    @Test
    void printsLogsAndTheirCommonestSourceLines() {
        Run run = run(CHECK + " -vl2 -S1", example("xdp_filter.o"));
        assertThat(run.out())
                .startsWith("PROCESSING " + example("xdp_filter.o") + "/drop_blocked, DURATION US: ")
                .contains("VERDICT: success, VERIFIER LOG:\nfunc#0 @0\n")
                .containsPattern("Top source lines \\(drop_blocked\\):\n +\\d+: \\(xdp_filter.c:\\d+\\)\t.*\n\n");
        assertThat(run(CHECK + " -vl2 --log-size 128 -o csv -e errno,reason", example("xdp_filter.o"))
                        .out())
                .endsWith("\n28,\"the log does not fit in 128 bytes, which hides the verdict\"\n");
    }

    @Test
    void saysSoIfTheFiltersLeaveNothing() {
        Run run = run(CHECK + " -f MAIN", write("p.s", ACCEPTED));
        assertThat(run.err()).contains("no program was loaded");
        assertThat(run.status()).isZero();
    }

    @Test
    void presetsChangeWhatTheVerifierSees() {
        String count = CHECK + " -o csv -e insns";
        int usual = Integer.parseInt(run(count, example("xdp_filter.o")).lines().get(1));
        Path presets = write("presets", "\ufeff# two more\r\n blocked_ports[1] = 80\r\n\r\nblocked_ports[2]=0x1bb\r\n");
        assertThat(Integer.parseInt(run(count, example("xdp_filter.o"), "-G", "@" + presets)
                        .lines()
                        .get(1)))
                .isGreaterThan(usual);
        Run wrong = run(count, example("xdp_filter.o"), "-G", "blocked_ports[8] = 1");
        assertThat(wrong.err()).contains("xdp_filter.o", "blocked_ports");
        assertThat(wrong.status()).isEqualTo(2);
    }

    @Test
    void capabilitiesChangeTheVerdict() {
        Path leak = write("leak.s", "r0 = r10\nexit");
        assertThat(run(CHECK, leak).status()).isZero();
        assertThat(run(CHECK + " --caps bpf", leak).err()).contains("R0 leaks addr as return value");
    }

    @ParameterizedTest
    @CsvSource({
        "check -o table",
        "check -o csv -e prog",
        "check -o json",
        "compare --on model:6.12",
        "compare -o csv --on model:6.12",
        "explain",
        "matrix",
        "matrix -o csv",
        "matrix -o json",
        "matrix -o junit",
        "matrix -o markdown",
        "matrix -o html",
        "bisect --on model:6.12",
        "reduce"
    })
    void everyOutputMarksAnApproximateModel(String command) {
        Path file = write("p.s", REJECTED);
        String marked = run(command + " --on model:6.10", file).out();
        assertThat(marked).containsIgnoringCase("approximate").doesNotEndWith(",,\n");
        String exact = run(command + " --on model:6.1", file).out();
        assertThat(exact.replaceFirst("^file_name.*", "")).isNotBlank().doesNotContainIgnoringCase("approximate");
    }

    @Test
    void readsAssemblyAsWindowsSavesIt() throws IOException {
        Path file = Files.writeString(folder.resolve("P.S"), "R0 = 0\r\n\r\n EXIT \r\n", StandardCharsets.UTF_16);
        assertThat(run(CHECK, file).status()).isZero();
    }

    @Test
    void compilesC() {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "clang is not installed");
        Run run = run(
                CHECK + " -o csv -e file,verdict --cflag=-Wall --cflag=-Wextra --cflag=-Werror",
                example("connect_audit.c"),
                example("missing_null_check.c"),
                example("rate_limit.c"),
                example("tc_counter.c"),
                example("xdp_filter.c"),
                write("typo.c", "int f(void) { return x; }"));
        assertThat(run.lines())
                .hasSize(7)
                .filteredOn(line -> line.endsWith("failure"))
                .containsExactly("missing_null_check.c,failure");
        assertThat(run.err()).contains("typo.c: does not compile", "undeclared identifier 'x'");
    }

    @Test
    void relocatesAgainstTheTypesThatAreGiven() throws IOException {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "clang is not installed");
        Path source = write("core.c", """
                struct task { int pid; } __attribute__((preserve_access_index));
                __attribute__((section("socket"))) int offset(void *ctx) {
                    return __builtin_preserve_field_info(((struct task *)0)->pid, 0);
                }
                """);
        BtfBuilder types = new BtfBuilder();
        int integer = types.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
        types.add(new BtfType.Composite(
                BtfKind.STRUCT, "task", 48, List.of(new BtfType.Member("pid", integer, 8 * 44, 0))));
        Path btf = Files.write(folder.resolve("custom.btf"), types.build().bytes());
        assertThat(run(CHECK + " -vl2 --btf", btf, source).out()).contains("0 = 44");
        Run without = run(CHECK, source);
        assertThat(without.err()).contains("undecided", "kernels pull");
        assertThat(without.status()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -e nonsense    | 'nonsense' is not a column
            -f insns>many  | 'many' is neither a whole number nor a verdict
            -f file=3      | file_name is not a number
            -o yaml        | --output-format
            -v -q          | exclude each other
            -C             | two files
            -l 99          | log level
            --timeout 0    | more than zero
            --caps flying  | names no capabilities
            --btf pom.xml  | pom.xml:
            --on host      | one target
            """)
    void refusesBadUsageInWords(String flags, String message) {
        Run run = run(CHECK + " " + flags, write("p.s", ACCEPTED));
        assertThat(run.err()).contains(message).doesNotContain("\tat ");
        assertThat(run.status()).isEqualTo(2);
    }
}
