package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadObjectTest {
    private static final String RICH = """
            struct task { int pid; int bits: 3; } __relocatable;
            struct ops { int (*start)(void); int weight; };
            extern int CONFIG_HZ __kconfig, kfunc(int) __ksym __weak;
            struct inner { MAP(ARRAY, 2); __type(value, short); } one SEC(".maps");
            struct { MAP(ARRAY_OF_MAPS, 4); __array(values, struct inner); } outer SEC(".maps") = { .values = { &one } };
            const volatile struct { int a[2]; } limits = { 1 };
            __noinline int helper(void *ctx __tag("arg:ctx")) { return lookup(&outer, ctx) != 0; }
            SEC("tc") int p(struct task *t) { return helper(t) + t->pid + t->bits + CONFIG_HZ + kfunc(limits.a[1]); }
            struct { int words[9]; } calls SEC("maps") = { PROG_ARRAY, 4, 4, 2, 0, 1 }, nest SEC("maps") = { ARRAY_OF_MAPS, 4, 4, 1 };
            SEC("1/0") static int numbered(int *skb) { tail_call(skb, &calls, skb[12]); return lookup(&nest, skb) != 0; }
            SEC("struct_ops") int start(void *c) { return 0; }
            SEC(".struct_ops") struct ops table = { (void *)start, 2 };
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            int v SEC(".addr_space.1") = 1;                                            | no map of type BPF_MAP_TYPE_ARENA
            extern int *CONFIG_P __kconfig; SEC("tc") int p(void *c) { return *CONFIG_P; } | __kconfig CONFIG_P must be
            """)
    void aMistakeInTheSourceIsNamed(String source, String message) {
        byte[] object = Compiler.clang(source);
        assertThatThrownBy(() -> ObjectSpec.parse("sample.o", object))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("sample.o: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            struct { int type; } m SEC("maps");                            | has 4 bytes, too few
            static struct { int words[5]; } m SEC("maps") = { 2, 4, 4, 1 }; | must not be static
            struct { int words[9]; } m SEC("maps") = { 12, 4, 4, 1, 0, 0, 0, 7 }; | has the inner_id 7, which no map has
            struct { __uint(max_entries, 1); } m SEC(".maps");             | has no type
            struct { MAP(HASH, 1); __uint(key_size, 8); } m SEC(".maps");  | gives its key both 8 and 4 bytes
            struct { int type; } m SEC(".maps");                           | must declare 'type' with __uint
            struct { MAP(HASH, 1); __array(values, int); } m SEC(".maps"); | has 'values', but holds neither maps nor programs
            static struct { MAP(HASH, 1); } m SEC(".maps");                | must not be static
            int f(void *c) { return 0; } struct { MAP(PROG_ARRAY, 1); __array(values, int(void *)); } m SEC(".maps") = { .values = { f } }; | starts with 'f', which is not a program
            """)
    void aMistakeInAMapFailsOnlyItsUsers(String map, String message) {
        byte[] object = Compiler.clang(map + """
                SEC("tc") int user(void *c) { return lookup(&m, c) != 0; }
                SEC("tc") int other(void *c) { return 0; }
                """);
        Map<String, ProgramResult> results = new RecordingKernel().check(ObjectSpec.parse("sample.o", object));
        assertThat(results.get("user").stage()).isEqualTo(Stage.OBJECT);
        assertThat(results.get("user").reason()).startsWith("map m " + message);
        assertThat(results.get("other").verdict()).isEqualTo(Verdict.ACCEPTED);

        ObjectSpec strict = ObjectSpec.parse("sample.o", object, ReadOptions.of(Conventions.CILIUM));
        assertThat(new RecordingKernel().check(strict).get("other").reason())
                .startsWith("cilium/ebpf refuses the file: ")
                .contains("map m " + message);
    }

    @Test
    void aMistakeInTheBuildIsNamed() {
        byte[] untyped = Compiler.clang(RICH, "-g0");
        byte[] nativeCode = Compiler.clang("int x;", "--target=x86_64-linux-gnu");
        assertThatThrownBy(() -> ObjectSpec.parse("x.o", untyped)).hasMessageContaining("compile with -g");
        assertThatThrownBy(() -> ObjectSpec.parse("x.o", nativeCode)).hasMessageContaining("not for BPF");
    }

    @Test
    void whatIsNoObjectIsNamed(@TempDir Path folder) throws IOException {
        Path text = Files.writeString(folder.resolve("notes.o"), "these are not the bytes of an object");
        assertThatThrownBy(() -> ObjectSpec.read(text)).hasMessage(text + ": not an ELF file");
        assertThatThrownBy(() -> ObjectSpec.read(folder.resolve("absent.o")))
                .hasMessageEndingWith("absent.o: no such file");
        assertThatThrownBy(() -> ObjectSpec.read(folder)).isInstanceOf(BadInputException.class);
        assertThat(ObjectSpec.isObject(Files.readAllBytes(text))).isFalse();
    }

    @Test
    void everyTruncationIsRefused() {
        byte[] whole = Compiler.clang(RICH);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> ObjectSpec.parse("cut.o", cut)).isInstanceOf(BadInputException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--target=bpfel", "--target=bpfeb"})
    void corruptionGivesATypedErrorOrAResultAndLeaksNothing(String target) {
        byte[] whole = Compiler.clang(RICH, target);
        Btf types = Compiler.types("""
                struct task { long pid: 32, bits: 5; } t; int kfunc(int x) { return 0; }
                struct ops { int weight; int (*start)(void); }; struct bpf_struct_ops_ops { struct ops data; } v;
                """);
        Random random = new Random(1);
        int refused = 0;
        int results = 0;
        for (int round = 0; round < Integer.getInteger("rounds", 10_000); round++) {
            byte[] bytes = whole.clone();
            for (int change = random.nextInt(4); change >= 0; change--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(40) - 2 : random.nextInt());
            }
            RecordingKernel kernel = new RecordingKernel();
            kernel.btf = types;
            kernel.config = "CONFIG_HZ=250";
            kernel.runsPrograms = false;
            kernel.onMap = map ->
                    map.keySize() == 4 && map.valueSize() >>> 20 == 0 ? null : RecordingKernel.refusal(Errno.E2BIG, "");
            kernel.onProgram = program -> program.name().isEmpty() ? RecordingKernel.refusal(Errno.EINVAL, "") : null;
            try {
                ObjectSpec spec =
                        ObjectSpec.parse("corrupt.o", bytes).withPresets(List.of(Preset.parse("limits.a[1] = 2")));
                results += Loader.on(kernel).check(spec, LoadOptions.DEFAULT).size();
                spec.programs().forEach(program -> spec.link(program.name()));
                Loader.on(kernel).load(spec, LoadOptions.DEFAULT).close();
            } catch (BadInputException | LoadException e) {
                refused++;
            }
            assertThat(kernel.open).isEmpty();
        }
        assertThat(refused).isGreaterThan(500);
        assertThat(results).isGreaterThan(500);
    }
}
