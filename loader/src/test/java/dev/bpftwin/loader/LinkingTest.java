package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Verdict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkingTest {
    private static final String SOURCE = """
            int total;
            const volatile int step = 3;
            __noinline int unused(int x) { return x * step; }
            static __noinline int leaf(int x) { return x + step; }
            __noinline __hidden int second(int x) { return leaf(x) * 5; }
            static __noinline int first(int x) { return leaf(x) * 7; }
            static int each(int i, void *data) { total += i; return 0; }
            SEC("tc") int calls(int *ctx) { total = first(*ctx); return second(total); }
            SEC("tc") int iterates(void *ctx) { return loop(4, each, 0, 0); }
            """;
    private static final Instruction EXIT = new Instruction(Opcodes.JMP | Opcodes.EXIT, 0, 0, 0, 0);
    private static final Instruction CALL = new Instruction(Opcodes.JMP | Opcodes.CALL, 0, 0, 0, 0);

    private static List<String> targets(LinkedProgram linked) {
        List<Instruction> code = linked.instructions();
        return IntStream.range(0, code.size())
                .filter(at -> code.get(at).src()
                        == (code.get(at).isCall()
                                ? Opcodes.PSEUDO_CALL
                                : code.get(at).isWideLoad() ? Opcodes.PSEUDO_FUNC : -1))
                .mapToObj(at -> linked.functionNames().get(at + 1 + code.get(at).imm()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--target=bpfel", "--target=bpfeb"})
    void appendsWhatIsReachedDepthFirst(String target) {
        ObjectSpec spec = Compiler.spec(SOURCE, target);
        LinkedProgram linked = spec.link("calls");
        Btf btf = spec.btf().orElseThrow();
        assertThat(linked.functionNames().values()).containsExactly("calls", "first", "leaf", "second");
        assertThat(targets(linked)).containsExactly("first", "second", "leaf", "leaf");
        assertThat(linked.functions())
                .hasSize(4)
                .allMatch(info -> btf.type(info.typeId())
                        .name()
                        .equals(linked.functionNames().get(info.instruction())));
        assertThat(linked.lines())
                .extracting(LineInfo::instruction)
                .isSorted()
                .containsAll(linked.functionNames().keySet());
        assertThat(linked.maps()).extracting(MapSpec::name).containsExactly(".bss", ".rodata");
        assertThat(targets(spec.link("iterates"))).containsExactly("each");
    }

    @Test
    void hiddenFunctionsAreStaticToTheKernel() {
        Btf btf = Compiler.spec(SOURCE).btf().orElseThrow();
        assertThat(Stream.of("second", "unused")
                        .map(name -> ((BtfType.Func)
                                        btf.type(btf.find(name, BtfKind.FUNC).orElseThrow()))
                                .linkage()))
                .containsExactly(BtfType.Func.STATIC, BtfType.Func.GLOBAL);
    }

    @Test
    void anObjectWithoutDebugInformationLoads() {
        RecordingKernel kernel = new RecordingKernel();
        assertThat(kernel.check(Compiler.spec(SOURCE, "-g0")).get("calls").verdict())
                .isEqualTo(Verdict.ACCEPTED);
        assertThat(kernel.loadedTypes).isEmpty();
        assertThat(kernel.programs.get("calls").functions()).isEmpty();
    }

    @Test
    void readsWhatGccWrites() {
        ObjectSpec spec = ObjectSpec.parse("gcc.o", Compiler.gcc("""
                struct { MAP(HASH, 8); __type(value, long); } counts SEC(".maps");
                static volatile int one = 1, two = 2;
                int limit = 9;
                __noinline int first(int x) { return x + one; }
                static __noinline int scale(int x) { return x * limit; }
                __noinline int last(int x) { return x + two; }
                SEC("xdp") int run(int *ctx) { return first(last(scale(*ctx))); }
                """))
                .withPresets(List.of(Preset.parse("limit = 77"), Preset.parse("one = 11")));
        LinkedProgram linked = spec.link("run");
        assertThat(targets(linked)).containsExactly("scale", "last", "first");
        assertThat(spec.map("counts").orElseThrow().definition().valueSize()).isEqualTo(8);
        ByteBuffer data = ByteBuffer.wrap(
                        spec.map(".data").orElseThrow().contents().orElseThrow())
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(linked.references().stream()
                        .filter(use -> use.name().equals(".data"))
                        .map(use -> data.getInt(use.offset())))
                .containsExactly(77, 2, 11);
    }

    @Test
    void aCallThatLeadsNowhereFailsOnlyItsProgram() {
        Map<String, ProgramResult> results = new RecordingKernel().check(Compiler.spec("""
                extern int elsewhere(void);
                SEC("tc") int broken(void *ctx) { return elsewhere(); }
                SEC("mine") int untyped(void *ctx) { return 0; }
                SEC("tc") int fine(void *ctx) { return 0; }
                """));
        assertThat(results.get("broken").stage()).isEqualTo(Stage.OBJECT);
        assertThat(results.get("broken").reason()).contains("uses elsewhere, which is not defined");
        assertThat(results.get("untyped").reason())
                .startsWith("section mine names no known program type; give --section 'mine=SECTION'");
        assertThat(results.get("fine").verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    @Test
    void anExceptionCallbackIsAppendedThoughNothingCallsIt() {
        ObjectSpec spec = Compiler.spec("""
                __noinline int landing(unsigned long cookie) { return cookie; }
                SEC("tc") __tag("exception_callback:landing") int throws(void *ctx) { return 0; }
                SEC("tc") __tag("exception_callback:absent") int lost(void *ctx) { return 0; }
                """);
        assertThat(spec.link("throws").functionNames().values()).containsExactly("throws", "landing");
        assertThatThrownBy(() -> spec.link("lost"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("'absent'");
    }

    @Test
    void aJumpTableFollowsItsFunction() {
        RecordingKernel kernel = new RecordingKernel();
        ObjectSpec spec = Compiler.spec("""
                __noinline int before(int x) { return x + 1; }
                static __attribute__((naked, noinline)) int jumps(void) {
                    asm volatile("r1 = table ll; .Lone: r0 = 1; .Ltwo: exit;"
                        ".pushsection .jumptables,\\"\\",@progbits; .globl table; table: .quad .Ltwo, .Lone; .size table, 16; .popsection");
                }
                SEC("tc") int p(int *ctx) { return jumps() + *ctx; }
                """, "-g0");
        kernel.check(spec);
        int start = List.copyOf(spec.link("p").functionNames().keySet()).get(1);
        assertThat(kernel.maps.get((int) kernel.wide("p")).type()).isEqualTo(MapType.INSN_ARRAY.number());
        assertThat(kernel.elements.get(".jumptables").values().stream().map(value -> value.getInt(0)))
                .containsExactly(start + 3, start + 2);
        assertThat(kernel.frozen).containsExactly(".jumptables");
        assertThat(kernel.open).isEmpty();
    }

    @Test
    void aLinkedProgramCanBeBuiltAgain() {
        LinkedProgram linked = Compiler.spec(SOURCE).link("iterates");
        ObjectBuilder builder =
                ObjectSpec.builder("again").program(linked.program(), linked.instructions(), linked.references());
        linked.maps().forEach(builder::map);
        LinkedProgram again = builder.build().link("iterates");
        assertThat(again.instructions()).isEqualTo(linked.instructions());
        assertThat(again.references()).isEqualTo(linked.references());
        assertThat(again.functions())
                .extracting(FunctionInfo::instruction)
                .containsExactlyElementsOf(linked.functionNames().keySet());
    }

    @Test
    void aLongChainOfCallsNeedsNoStack() {
        ObjectBuilder builder = ObjectSpec.builder("chain").subprogram("f50000", List.of(EXIT), List.of());
        for (int i = 0; i < 50_000; i++) {
            builder.subprogram(
                    "f" + i, List.of(CALL, EXIT), List.of(new Reference(0, Reference.Kind.FUNCTION, "f" + (i + 1), 0)));
        }
        builder.program(
                "p", "socket", List.of(CALL, EXIT), List.of(new Reference(0, Reference.Kind.FUNCTION, "f0", 0)));
        assertThat(builder.build().link("p").instructions()).hasSize(100_003);
    }

    @Test
    void theBuilderRefusesWhatItCannotResolve() {
        assertThatThrownBy(() -> ObjectSpec.builder("x.s")
                        .program("p", "tc", List.of(CALL), List.of(new Reference(0, Reference.Kind.FUNCTION, "f", 0)))
                        .build())
                .hasMessage("x.s: function f is not defined");
        assertThatThrownBy(() -> ObjectSpec.builder("x.s")
                        .program("p", "tc", List.of(CALL), List.of(new Reference(0, Reference.Kind.MAP, "m", 0)))
                        .build())
                .hasMessage("x.s: instruction 0 of p cannot refer to m");
        assertThatThrownBy(() -> ObjectSpec.builder("x.s")
                        .subprogram("f", List.of(), List.of())
                        .subprogram("f", List.of(), List.of())
                        .build())
                .hasMessage("x.s: function f is defined twice");
        MapSpec jumps = MapSpec.of(MapCreate.builder(MapType.PROG_ARRAY.number())
                        .name("jumps")
                        .build())
                .withSlots(Map.of(0, "p"));
        assertThatThrownBy(() -> ObjectSpec.builder("x.s").map(jumps).build())
                .hasMessage("x.s: map jumps starts with p, which is not defined");
    }
}
