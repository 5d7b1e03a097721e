package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Assembler;
import dev.bpftwin.matrix.internal.input.Clang;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ReduceTest extends CommandLineTest {
    /** Some 600 instructions that branch and use the stack, and have no fault. */
    private static String padding(String name) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < 100; i++) {
            text.append(
                    "r7 = *(u32 *)(r6 +0)\nif r7 > " + i + " goto " + name + i + "\nr7 ^= 5\n*(u64 *)(r10 -16) = r7\n");
            text.append(name + i + ": r8 = 0x" + i + "\n");
        }
        return text.toString();
    }

    private static int size(String assembly) {
        return Assembler.assemble(assembly).functions().stream()
                .mapToInt(f -> f.instructions().size())
                .sum();
    }

    @Test
    void keepsTheRejectionAndLittleElse() throws IOException {
        Path large = write(
                "large.s",
                ".map unused array key=4 value=4 entries=1\n.map counts hash key=4 value=8 entries=4\n"
                        + "r6 = r1\nr1 = map[unused]\n" + padding("a") + "call count\n" + padding("b") + ACCEPTED
                        + """
                .function count
                *(u32 *)(r10 -4) = 0
                r1 = map[counts]
                r2 = r10
                r2 += -4
                call bpf_map_lookup_elem
                r0 = *(u64 *)(r0 +0)
                exit
                """);
        Path small = folder.resolve("small.s");
        assertThat(run("reduce --on " + MODEL + " -o", small, large).status()).isZero();
        assertThat(size(Files.readString(small))).isLessThan(10);
        assertThat(small).content().doesNotContain("unused", ".function").contains("; To see it: bpftwin check");
        assertThat(run("check --on " + MODEL, small).err()).contains("R0 invalid mem access 'map_value_or_null'");
    }

    @Test
    void keepsADisagreement() {
        Path large = write("large.s", "r6 = r1\n" + padding("a") + "r7 s/= 3\n" + ACCEPTED);
        String small = run("reduce --on model:6.1 --on model:6.12", large).out();
        assertThat(small).contains("s/= 3");
        assertThat(size(small)).isLessThanOrEqualTo(4);
        assertThat(run("compare --on model:6.1 --on model:6.12", write("small.s", small))
                        .out())
                .contains("only B 1.");
    }

    @Test
    void reducesAnObjectToAssemblyWithoutItsTypes() {
        String small =
                run("reduce --on " + MODEL, example("missing_null_check.o")).out();
        assertThat(small)
                .contains(".program count_bytes tc", ".map bytes_seen hash")
                .doesNotContain(".btf");
        assertThat(run("check --on " + MODEL, write("small.s", small)).err()).contains("'map_value_or_null'");
    }

    @Test
    void keepsJustTheTypesThatTheFaultNeeds() {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "clang is not installed");
        // Only its type makes the function global, and so lets its argument be null.
        Path source = write("global.c", """
                struct unrelated { int a[64]; } unrelated;
                struct pair { int first, second; };
                __attribute__((noinline)) int second(struct pair *pair) { return pair->second; }
                __attribute__((section("socket"))) int entry(void *ctx) {
                    struct pair pair = {1, unrelated.a[3]};
                    return second(&pair);
                }
                """);
        String small = run("reduce --on " + MODEL, source).out();
        Btf types = Assembler.assemble(small).types().orElseThrow();
        assertThat(types.idsNamed("pair")).isNotEmpty();
        assertThat(types.idsNamed("unrelated")).isEmpty();
        assertThat(run("check --on " + MODEL, write("small.s", small)).err())
                .contains("invalid mem access 'mem_or_null'");
    }

    @Test
    void keepsUnreachableCodeIfThatIsTheFault() {
        String small = run("reduce --on " + MODEL, write("dead.s", "r1 = 1\n" + ACCEPTED + "r2 = 2\n" + ACCEPTED))
                .out();
        assertThat(small).contains("rejected: unreachable insn 1");
        assertThat(size(small)).isEqualTo(2);
    }

    @Test
    void refusesWhatIsFineAndNeverReplacesItsInput() {
        assertThat(run("reduce --on " + MODEL, example("xdp_filter.o")).err()).contains("every program is accepted");
        Path input = write("p.s", REJECTED);
        assertThat(run("reduce --on " + MODEL + " -o", input, input).status()).isEqualTo(2);
        assertThat(input).hasContent(REJECTED);
    }
}
