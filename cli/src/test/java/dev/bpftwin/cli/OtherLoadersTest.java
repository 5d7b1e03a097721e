package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.matrix.internal.input.Clang;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Objects for other loaders, and runs that must not pass although each verifier does. */
class OtherLoadersTest extends CommandLineTest {
    private static final String CHECK = "check --on " + MODEL + " -o csv -e prog,verdict";

    @BeforeAll
    static void needsClang() {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "needs clang");
    }

    private static Path object(String name) {
        return Path.of("../kernel-tests/src/test/objects", name + ".c").toAbsolutePath();
    }

    @Test
    void autoRemarksOnceAndANamedLoaderRefuses() {
        Run lenient = run("matrix --on model:6.1 --on " + MODEL, object("legacy_maps"));
        assertThat(lenient.status()).isZero();
        assertThat(lenient.err())
                .isEqualTo(
                        "bpftwin: legacy_maps.c: relies on maps in SEC(\"maps\") (counts), which libbpf would refuse\n");
        assertThat(run(CHECK + " --loader aya", object("legacy_maps")))
                .isEqualTo(new Run(0, "prog_name,verdict\ncount,success\n", ""));

        Run strict = run(CHECK + " --loader libbpf", object("legacy_maps"));
        assertThat(strict.status()).isEqualTo(1);
        assertThat(strict.err()).contains("libbpf refuses the file: it relies on maps in SEC(\"maps\")");
        assertThat(run(CHECK + " --loader bcc", object("legacy_maps")).status()).isEqualTo(2);
    }

    @Test
    void aMissingTypeShowsTheOptionThatGivesIt() {
        Run untyped = run(CHECK, object("section_suffix"));
        assertThat(untyped.status()).isEqualTo(1);
        assertThat(untyped.err()).contains("give --section '2/7=SECTION'");
        assertThat(run(CHECK + " --section 2/7=tc", object("section_suffix")).status())
                .isZero();
    }

    @Test
    void theApplicationsInnerMapDecides() {
        String hash = CHECK + " --map outer.inner.type=hash --map outer.inner.value_size=";
        assertThat(run(hash + 16, object("outer_map_no_inner")))
                .isEqualTo(new Run(0, "prog_name,verdict\nlook,success\n", ""));
        assertThat(run(hash + 8, object("outer_map_no_inner")).lines()).contains("look,failure");
    }

    @Test
    void aSettingMustMatchInSomeFile() {
        assertThat(run(CHECK + " --map counts.max_entries=2", object("legacy_maps"), object("static_program"))
                        .status())
                .isZero();
        Run misspelt = run(CHECK + " --map count.max_entries=2", object("legacy_maps"), object("static_program"));
        assertThat(misspelt.status()).isEqualTo(2);
        assertThat(misspelt.err()).contains("--map 'count.max_entries=2' matches nothing");
    }

    @Test
    void codeWithoutAProgramIsNoSuccess() {
        Run unchecked = run(CHECK + " -q", object("text_only"));
        assertThat(unchecked.status()).isEqualTo(3);
        assertThat(unchecked.err()).contains("text_only.c: nothing was checked", "--section '.text=SECTION'");
        assertThat(run(CHECK + " --section .text=xdp", object("text_only")).lines())
                .contains("bad,failure");
        assertThat(run("explain --on " + MODEL, object("text_only")).status()).isEqualTo(3);
    }

    @Test
    void aMatrixPassesOverNoFileEvenWhenItsShardsAreMerged() {
        Path results = folder.resolve("results");
        Path empty = write("empty.c", "int declared;\n");
        Run whole =
                run("matrix --on " + MODEL + " --results", results, object("text_only"), object("ext_xdp_trim"), empty);
        assertThat(whole.status()).isEqualTo(3);
        assertThat(whole.out())
                .containsPattern("text_only.c +\\(object\\) +UNDECIDED")
                .contains("empty.c: has no code", "only the body of trim was checked");
        Run merged = run("matrix --merge", results);
        assertThat(merged.out()).isEqualTo(whole.out());
        assertThat(merged.status()).isEqualTo(3);
    }

    @Test
    void aProgramArraysRefusalFailsEachCommandAndLeavesVeristatsRows() {
        String reason = "putting leaf into program array jumps at 0: EINVAL";
        Run check = run(CHECK + " -q", object("tail_inserted"));
        assertThat(check.lines()).containsExactly("prog_name,verdict", "entry,success", "leaf,success");
        assertThat(check.err()).contains(reason);
        assertThat(check.status()).isEqualTo(1);
        assertThat(run("check -o json --on " + MODEL, object("tail_inserted")).out())
                .contains("\"objects\"", reason);
        for (String command : new String[] {"matrix", "explain"}) {
            Run run = run(command + " --on " + MODEL, object("tail_inserted"));
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.out()).contains(reason);
        }
        assertThat(run("compare --on " + MODEL + " --on " + MODEL, object("tail_inserted"))
                        .out())
                .containsPattern("leaf +failure +failure");
    }

    @Test
    void anArrayThatAKernelMayRefuseIsNoSuccess() {
        assertThat(run("check --on model:6.1.100", object("tail_inserted")).status())
                .isZero();
        Run undated = run("check --on model:6.17.4", object("tail_inserted"));
        assertThat(undated.status()).isEqualTo(3);
        assertThat(undated.err()).contains("leaf: undecided: putting leaf into", "TAIL_CALLS_SHARE_ATTACH_TYPE");
    }

    @Test
    void anExtensionIsCheckedAgainstTheProgramThatIsNamed() {
        Run alone = run(CHECK, object("ext_xdp_trim"));
        assertThat(alone.status()).isZero();
        assertThat(alone.err()).contains("only the body of trim was checked; --freplace");
        for (Path target :
                new Path[] {object("ext_xdp_target"), object("ext_xdp_target").resolve("dispatch")}) {
            assertThat(run(CHECK, object("ext_xdp_trim"), "--freplace", target).err())
                    .contains("Extension program changes packet data")
                    .doesNotContain("only the body");
        }
        assertThat(run(
                                CHECK,
                                object("ext_xdp_trim"),
                                "--freplace",
                                object("ext_xdp_target").resolve("idle"))
                        .err())
                .contains("idle of ext_xdp_target.c has no function slot0");
        Run absent = run(
                CHECK,
                object("ext_xdp_trim"),
                "--freplace",
                object("ext_xdp_target").resolve("absent"));
        assertThat(absent.status()).isEqualTo(2);
        assertThat(absent.err()).contains("ext_xdp_target.c has no program absent");
    }

    @Test
    void anUnusedMapIsRemarkedOnAndStopsOnlyANamedLoader() {
        Run lenient = run(CHECK + " -f uses_none", object("wrong_maps"));
        assertThat(lenient.status()).isZero();
        assertThat(lenient.err()).contains("map unused (hash)", "no program uses it");
        assertThat(run(CHECK + " -f uses_none --loader libbpf", object("wrong_maps"))
                        .status())
                .isEqualTo(1);
    }

    @Test
    void aMatrixFileSaysWhatTheApplicationKnows() {
        Path file = write("bpftwin.yaml", """
                version: 1
                targets: [model:6.1]
                objects: [%s, %s, %s]
                loader:
                  "*": cilium
                  ext_*: libbpf
                sections:
                  section_*: ["2/*=tc"]
                maps: [outer.inner.type=array, outer.inner.value_size=16]
                freplace:
                  ext_xdp_trim.c: %s
                """.formatted(
                        object("section_suffix"),
                        object("outer_map_no_inner"),
                        object("ext_xdp_trim"),
                        object("ext_xdp_target")));
        Run run = run("matrix --config", file);
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains("8 accepted");
        assertThat(run.status()).isZero();
        assertThat(run("matrix --loader libbpf --config", file).status()).isEqualTo(1);
    }

    @Test
    void resumingTellsSettingsApart() {
        String matrix = "matrix --on " + MODEL + " --results " + folder.resolve("results");
        assertThat(run(matrix, object("legacy_maps")).status()).isZero();
        assertThat(run(matrix + " --resume --loader libbpf", object("legacy_maps"))
                        .status())
                .isEqualTo(1);
        assertThat(run(matrix + " --resume", object("legacy_maps")).status()).isZero();
        assertThat(run(matrix + " --resume --map counts.value_size=4", object("legacy_maps"))
                        .status())
                .isEqualTo(1);
    }
}
