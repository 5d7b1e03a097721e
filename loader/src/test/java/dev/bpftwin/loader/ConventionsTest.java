package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Verdict;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each loader takes, and what it makes of it. */
class ConventionsTest {
    private static final String USES_M = " SEC(\"classifier\") int p(void *c) { return lookup(&m, c) != 0; }";

    private static ObjectSpec read(byte[] object, Conventions conventions) {
        return ObjectSpec.parse("sample.o", object, ReadOptions.of(conventions));
    }

    private static boolean loads(ObjectSpec spec) {
        return !spec.programs().isEmpty()
                && new RecordingKernel()
                        .check(spec).values().stream().allMatch(result -> result.verdict() == Verdict.ACCEPTED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            struct { int w[5]; } m SEC("maps") = { 2, 4, 8, 1 };                     | CILIUM AYA IPROUTE2 | maps in SEC("maps") (m), which libbpf would refuse
            struct { int w[5]; } m SEC("maps/m") = { 2, 4, 8, 1 };                   | CILIUM AYA | which libbpf and iproute2 would refuse
            struct { int w[4]; } m SEC("maps") = { 2, 4, 8, 1 };                     | IPROUTE2 | with no flags
            struct { int w[7]; } m SEC("maps") = { 2, 4, 8, 1, 0, 0, 1 };            | AYA IPROUTE2 | id or pinning
            struct { int w[9]; } m SEC("maps") = { 2, 4, 8, 1, 0, 0, 2 };            | IPROUTE2 | iproute2's kinds of pinning
            struct { int w[12]; } m SEC("maps") = { 2, 4, 8, 1 };                    | CILIUM AYA | over 36 bytes
            struct { __uint(type, PERF_EVENT_ARRAY); } m SEC(".maps");               | CILIUM | perf event arrays
            struct { __uint(type, RINGBUF); __uint(max_entries, 4096); __type(value, long); } m SEC(".maps"); | CILIUM AYA | ring buffers with a value type
            struct { MAP(ARRAY, 1); __type(value, int); __uint(pinning, 16); } m SEC(".maps"); | AYA | pinning of its own
            struct { MAP(ARRAY, 1); __type(value, int); __uint(colour, 1); } m SEC(".maps");   | AYA | (m.colour)
            struct { MAP(ARRAY_OF_MAPS, 1); __type(value, int); } m SEC(".maps");    | `` | libbpf, cilium/ebpf, aya and iproute2 would refuse
            int m SEC(".database") = 1;                                              | CILIUM AYA | (.database)
            int m; SEC("classifier") static int q(void *c) { return 0; }             | CILIUM AYA IPROUTE2 | static programs (q)
            int m; SEC("socket1") int q(void *c) { return 0; }                       | CILIUM | matched by prefix (socket1)
            int m; SEC("socket/one") int q(void *c) { return 0; }                    | CILIUM AYA | matched by prefix (socket/one)
            int m; SEC("xdp/one") int q(void *c) { return 0; }                       | CILIUM IPROUTE2 | which libbpf and aya would refuse
            int m; struct xdp_md; SEC("prog") int q(struct xdp_md *c) { return 0; }  | IPROUTE2 | section names (prog)
            """)
    void autoTakesWhatSomeLoaderRefusesAndSaysSo(String source, String takers, String remark) {
        byte[] object = Compiler.clang(source + USES_M);
        ObjectSpec lenient = read(object, Conventions.AUTO);
        assertThat(loads(lenient)).isTrue();
        assertThat(lenient.remarks().stream().filter(found -> found.kind() == Remark.Kind.CONVENTION))
                .singleElement()
                .satisfies(found -> assertThat(found.text()).contains(remark));
        assertThat(String.join(
                        " ",
                        Stream.of(Conventions.values())
                                .filter(loader -> loader != Conventions.AUTO && loads(read(object, loader)))
                                .map(Conventions::name)
                                .toList()))
                .isEqualTo(takers);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            struct { __uint(type, RINGBUF); __uint(max_entries, 5000); } m SEC(".maps"); | CILIUM
            int m; SEC("tc") int q(void *c) { return 0; }                                | AYA
            int m; SEC("kprobe/x") int q(void *c) { return 0; }                          | IPROUTE2
            """)
    void whatLibbpfTakesNeedsNoRemarkAndMayStillBeRefused(String source, Conventions refuser) {
        byte[] object = Compiler.clang(source + USES_M);
        assertThat(read(object, Conventions.AUTO).remarks()).isEmpty();
        assertThat(loads(read(object, Conventions.LIBBPF))).isTrue();
        assertThat(loads(read(object, refuser))).isFalse();
    }

    @Test
    void iproute2NamesInnerMapsAndTailCallsByNumber() {
        ObjectSpec spec = Compiler.spec("""
                struct def { int type, key, value, entries, flags, id, pinning, inner_id, inner_idx; };
                struct def outer SEC("maps") = { ARRAY_OF_MAPS, 4, 4, 4, .inner_id = 5 };
                struct def first SEC("maps") = { ARRAY, 4, 24, 2, .id = 5, .inner_idx = 3 };
                struct def spare SEC("maps") = { ARRAY, 4, 24, 2, .id = 5, .inner_idx = -1 };
                struct def calls SEC("maps") = { PROG_ARRAY, 4, 4, 8, .id = 2 };
                SEC("0x2/7") int leaf(void *c) { return 0; }
                SEC("xdp") int entry(void *c) { tail_call(c, &calls, 7); return lookup(&outer, c) != 0; }
                """);
        assertThat(spec.map("outer").orElseThrow().inner().orElseThrow().valueSize())
                .isEqualTo(24);
        assertThat(spec.map("outer").orElseThrow().slots()).isEqualTo(Map.of(3, "first"));
        assertThat(spec.map("calls").orElseThrow().slots()).isEqualTo(Map.of(7, "leaf"));
        assertThat(spec.program("leaf").orElseThrow().effectiveSection()).isEqualTo("xdp");
        assertThat(spec.program("leaf").orElseThrow().section()).isEqualTo("0x2/7");
        assertThat(spec.remarks().toString()).contains("leaf as xdp, from program array calls");
    }

    @Test
    void anAnnotationGivesALegacyMapItsTypes() {
        ObjectSpec spec = Compiler.spec("""
                struct { int w[5]; } m SEC("maps") = { HASH, 4, 8, 1 };
                struct ____btf_map_m { int key; long value; } ____btf_map_m SEC(".maps.m");
                """);
        int value = spec.map("m").orElseThrow().definition().btfValueTypeId();
        assertThat(spec.btf().orElseThrow().sizeOf(value)).hasValue(8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -g  | struct pt_regs; SEC("x") int p(struct pt_regs *c) { return 0; }               | kprobe
            -g  | struct trace_event_raw_a; SEC("x") int p(struct trace_event_raw_a *c) { return 0; } | tracepoint
            -g  | struct bpf_sock_addr; SEC("x") int p(struct bpf_sock_addr *c) { return 0; }   | x
            -g0 | SEC("x") int p(int *c) { return c[0] < c[1]; }                                | xdp
            -g0 | SEC("x") int p(int *c) { return c[19] < c[20]; }                              | tc
            -g0 | SEC("x") int p(void *c) { return ((long (*)(void *, int))44)(c, 4); }         | xdp
            -g0 | SEC("x") int p(void *c) { return ((long (*)(void *))19)(c); }                 | tc
            -g0 | SEC("x") int p(int *c) { return c[8] + ((long *)c)[1]; }                      | x
            -g0 | SEC("x") int p(void *c) { return 0; }                                         | x
            """)
    void aMissingTypeIsInferredOnlyFromEvidence(String debug, String source, String section) {
        ObjectSpec spec = Compiler.spec(source, debug);
        assertThat(spec.program("p").orElseThrow().effectiveSection()).isEqualTo(section);
        assertThat(spec.remarks().toString().contains("p as " + section)).isEqualTo(!section.equals("x"));
    }

    @Test
    void eachLoaderLaysSubprogramsOutInItsOwnOrder() {
        byte[] object = Compiler.clang("""
                struct { int w[5]; } m SEC("maps") = { ARRAY, 4, 4, 1 };
                __noinline int unused(int x) { return x * 7; }
                __noinline int inner(int x) { return x * 3; }
                __noinline int second(int x) { return x * 5; }
                __noinline int first(int x) { return inner(x) + 1; }
                SEC("classifier") int p(int *c) { int a = first(c[0]); return second(a); }
                """);
        Map.of(
                        Conventions.AYA, List.of("p", "first", "inner", "second"),
                        Conventions.CILIUM, List.of("p", "first", "second", "inner"),
                        Conventions.IPROUTE2, List.of("p", "unused", "inner", "second", "first"))
                .forEach((loader, order) -> assertThat(
                                read(object, loader).link("p").functionNames().values())
                        .containsExactlyElementsOf(order));
    }

    @Test
    void theLogsNamesOfMapsAreEachLoadersOwn() {
        byte[] data = Compiler.clang("int v = 1; SEC(\"xdp\") int p(void *c) { return v; }");
        assertThat(read(data, Conventions.LIBBPF).maps().get(0).definition().name())
                .isEqualTo("sample.data");
        assertThat(read(data, Conventions.CILIUM).maps().get(0).definition().name())
                .isEqualTo(".data");
        byte[] legacy = Compiler.clang("struct { int w[5]; } m SEC(\"maps\") = { ARRAY, 4, 4, 1 };");
        assertThat(read(legacy, Conventions.IPROUTE2).maps().get(0).definition().name())
                .isEmpty();
    }

    @Test
    void aFunctionWithASectionMayBeCalled() {
        ObjectSpec spec = Compiler.spec("""
                SEC("library") __noinline int far(int x) { return x * 3; }
                SEC("xdp") __noinline static int near(int *c) { return c[2]; }
                SEC("xdp") int p(int *c) { return far(near(c)); }
                """);
        assertThat(spec.link("p").functionNames().values()).containsExactly("p", "near", "far");
        assertThat(spec.program("far")).isEmpty();
    }

    @Test
    void codeWithoutProperSymbolsIsCutAtItsLabels() {
        byte[] object = Compiler.clang("""
                asm(".section xdp,\\"ax\\"; .globl one; one: r0 = 1; inside: exit; .globl two; two: r0 = 2; exit;"
                    ".section classifier,\\"ax\\"; r0 = 0; exit;"
                    ".section action,\\"ax\\"; exit; .globl late; late: r0 = 0; exit;");
                """, "-g0");
        ObjectSpec spec = read(object, Conventions.AUTO);
        assertThat(spec.programs()).extracting(ProgramSpec::name).containsExactly("one", "two", "classifier", "late");
        assertThat(spec.link("one").instructions()).hasSize(2);
        assertThat(spec.remarks())
                .contains(new Remark(
                        Remark.Kind.UNCHECKED, "not checked: 8 bytes at 0 of section action, which no symbol covers"));
        assertThat(loads(read(object, Conventions.IPROUTE2))).isTrue();
        assertThat(loads(read(object, Conventions.LIBBPF))).isFalse();
    }

    @Test
    void anUndefinedSymbolCostsTheOtherProgramsNeitherTheirLoadNorTheirTypes() {
        RecordingKernel kernel = new RecordingKernel();
        Map<String, ProgramResult> results = kernel.check(Compiler.spec("""
                extern int absent(int), elsewhere __attribute__((section("theirs")));
                SEC("xdp") int bad(void *c) { return absent(elsewhere); }
                SEC("xdp") int good(void *c) { return 0; }
                """));
        assertThat(results.get("bad").reason()).contains("which is not defined");
        assertThat(results.get("good").verdict()).isEqualTo(Verdict.ACCEPTED);
        Btf types = kernel.lastTypes();
        assertThat(types.find("good", BtfKind.FUNC)).isPresent();
        assertThat(List.of("absent", "elsewhere", "theirs"))
                .allMatch(name -> types.idsNamed(name).isEmpty());
    }

    @Test
    void ayaSuppliesALicenceAndKeepsMemoryBuiltinsStatic() {
        byte[] object = Compiler.clang("""
                __noinline void *memset(void *to, int byte, unsigned long size) { return to + size; }
                """, "-fno-builtin");
        // The tests' prelude has a licence, so its section is renamed.
        byte[] unlicensed = new String(object, StandardCharsets.ISO_8859_1)
                .replace("license", "licence")
                .getBytes(StandardCharsets.ISO_8859_1);
        assertThat(read(unlicensed, Conventions.LIBBPF).license()).isEmpty();
        ObjectSpec spec = read(unlicensed, Conventions.AYA);
        assertThat(spec.license()).isEqualTo("GPL");
        Btf types = spec.btf().orElseThrow();
        assertThat(((BtfType.Func) types.type(types.find("memset", BtfKind.FUNC).orElseThrow())).linkage())
                .isEqualTo(BtfType.Func.STATIC);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ((long *)lookup(inner, c))[900]                                  | HASH    | 65536
            ((long *)lookup(inner, c))[2] + ((long (*)(void *, void *, void *, long))2)(inner, c, c, 0) | HASH | 24
            ((long (*)(void *, void *, long, long))130)(inner, c, 8, 0)      | RINGBUF | 0
            """)
    void aMadeUpInnerMapSuitsTheCode(String use, MapType type, int valueSize) {
        ObjectSpec spec = Compiler.spec("""
                struct { MAP(ARRAY_OF_MAPS, 1); __type(value, int); } m SEC(".maps");
                SEC("xdp") int p(void *c) { void *inner = lookup(&m, c); return %s; }
                """.formatted(use));
        MapCreate inner = spec.map("m").orElseThrow().inner().orElseThrow();
        assertThat(List.of(inner.type(), inner.valueSize())).containsExactly(type.number(), valueSize);
        assertThat(spec.remarks()).extracting(Remark::kind).contains(Remark.Kind.ASSUMPTION);
    }
}
