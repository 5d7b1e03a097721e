package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapsTest {
    private static byte[] object;
    private static ObjectSpec spec;
    private final RecordingKernel kernel = new RecordingKernel();

    @BeforeAll
    static void compile() {
        object = Compiler.clang("""
                struct { MAP(HASH, 1000); __type(value, long); __uint(pinning, 1); } table SEC(".maps");
                struct { __uint(type, RINGBUF); __uint(max_entries, 9000); } ring SEC(".maps");
                struct { MAP(PERF_EVENT_ARRAY, 0); __type(value, int); } events SEC(".maps");
                struct inner { MAP(ARRAY, 2); __type(value, short); } one SEC(".maps");
                struct { MAP(ARRAY_OF_MAPS, 4); __array(values, struct inner); } outer SEC(".maps") = { .values = { [2] = &one } };
                SEC("?tc") int next(void *ctx) { return 1; }
                struct { MAP(PROG_ARRAY, 4); __array(values, int (void *)); } jumps SEC(".maps") = { .values = { [3] = &next } };
                const volatile int padding = 1, limit = 0x01020304;
                static volatile int hits SEC(".data.private") = 5;
                long zeros[100];
                SEC("tc") int uses_table(void *ctx) { return lookup(&table, ctx) != 0; }
                SEC("tc") int uses_limit(void *ctx) { return limit; }
                SEC("?tc") int optional(void *ctx) { return hits + zeros[1]; }
                """);
        spec = ObjectSpec.parse("my-long-name.bpf.o", object);
    }

    private LiveObject load(ObjectSpec what, LoadOptions options) {
        return Loader.on(kernel).load(what, options);
    }

    @Test
    void dataSectionsBecomeArraysWithLibbpfsNamesAndFlags() {
        load(spec, LoadOptions.DEFAULT).close();
        assertThat(kernel.map("my_long_.rodata").flags()).isEqualTo(MapCreate.RDONLY_PROG | MapCreate.MMAPABLE);
        assertThat(kernel.map("my_long_.bss").valueSize()).isEqualTo(800);
        assertThat(kernel.map(".data.private").flags()).isZero();
        assertThat(kernel.frozen).containsExactly("my_long_.rodata");
        assertThat(kernel.wide("uses_limit") >> 32).isEqualTo(4);
        assertThat(kernel.elements.get("my_long_.rodata").get(0).getInt(4)).isEqualTo(0x01020304);
        assertThat(kernel.maps.get((int) kernel.wide("uses_limit")).name()).isEqualTo("my_long_.rodata");
    }

    @Test
    void capacitiesFollowTheMachine() {
        load(spec, LoadOptions.DEFAULT).close();
        assertThat(Stream.of("table", "ring", "events")
                        .map(name -> kernel.map(name).maxEntries()))
                .containsExactly(1000, 16384, 6);
        assertThat(spec.map("table").orElseThrow().pinned()).isTrue();
    }

    @Test
    void veristatShrinksThem() {
        load(spec, LoadOptions.builder().veristatFixups(true).build()).close();
        assertThat(Stream.of("table", "ring", "events", "one")
                        .map(name -> kernel.map(name).maxEntries()))
                .containsExactly(1, 4096, 1, 2);
    }

    @Test
    void initialMapsAndProgramsArePutInTheirSlots() {
        try (LiveObject live = load(spec, LoadOptions.DEFAULT)) {
            assertThat(kernel.elements.get("outer").get(2).getInt(0))
                    .isEqualTo(live.map("one").number());
            assertThat(kernel.elements.get("jumps").get(3).getInt(0))
                    .isEqualTo(live.program("next").number());
            assertThat(kernel.map("outer.inner").valueSize()).isEqualTo(2);
            assertThat(kernel.programs).containsOnlyKeys("uses_table", "uses_limit", "next");
        }
        assertThat(kernel.open).isEmpty();
    }

    @Test
    void onlyWhatAProgramUsesIsCreatedAndOnlyOnce() {
        try (LiveObject live = Loader.on(kernel).open(spec, LoadOptions.DEFAULT)) {
            assertThat(kernel.open).isEmpty();
            live.check("uses_table").close();
            live.check("uses_table").close();
            assertThat(kernel.maps.values()).extracting(MapCreate::name).containsExactly("table");
        }
    }

    @Test
    void aRefusedMapFailsOnlyItsUsers() {
        kernel.onMap = map -> map.name().equals("table") ? RecordingKernel.refusal(Errno.E2BIG, "") : null;
        Map<String, ProgramResult> results = kernel.check(spec);
        assertThat(results.get("uses_table"))
                .extracting(ProgramResult::verdict, ProgramResult::stage, ProgramResult::errno, ProgramResult::reason)
                .containsExactly(
                        Verdict.REJECTED,
                        Stage.MAP,
                        Errno.E2BIG,
                        "creating map table (hash): E2BIG (argument list too long): the kernel refuses its name");
        assertThat(results.get("uses_limit").verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(kernel.open).isEmpty();
    }

    @Test
    void anUndecidedMapLeavesOnlyItsUsersUndecided() {
        kernel.onMap = map -> map.name().equals("table") ? Outcome.undecided("not modelled") : null;
        Map<String, ProgramResult> results = kernel.check(spec);
        assertThat(results.get("uses_table").verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(results.get("uses_table").reason()).endsWith("not modelled");
        assertThat(results.get("uses_limit").verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    @Test
    void refusedTypesAreLeftOutWithAWarning() {
        kernel.onMap = map -> map.btf().isPresent() ? RecordingKernel.refusal(Errno.EINVAL, "") : null;
        assertThat(kernel.check(spec).get("uses_table").warnings())
                .singleElement()
                .asString()
                .contains("map table was created without its types");
        kernel.onBtf = types -> RecordingKernel.refusal(Errno.EINVAL, "[1] INT\n[2] FUNC Invalid arg#1\n");
        ProgramResult result = kernel.check(spec).get("uses_table");
        assertThat(result.verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(result.warnings()).containsExactly("the kernel refused the object's BTF: [2] FUNC Invalid arg#1");
        assertThat(kernel.programs.get("uses_table").lines()).isEmpty();
    }

    @Test
    void aUseOfAMapThatIsNotCreatedIsPoisoned() {
        int poison = 2_001_000_000 + spec.maps().indexOf(spec.map("table").orElseThrow());
        kernel.onProgram = program ->
                RecordingKernel.refusal(Errno.EINVAL, "invalid func unknown#" + poison + "\nprocessed 1 insns\n");
        ProgramResult result = kernel.check(
                        spec.withMap(spec.map("table").orElseThrow().withAutocreate(false)))
                .get("uses_table");
        assertThat(kernel.first("uses_table", Instruction::isCall).imm()).isEqualTo(poison);
        assertThat(result.reason()).isEqualTo("it uses map table, which is not created");
    }

    @Test
    void aFailedLoadLeavesNothingBehind() {
        kernel.onProgram = program -> program.name().equals("uses_limit")
                ? RecordingKernel.refusal(Errno.EACCES, "R0 !read_ok\nstack depth 0\n")
                : null;
        assertThatThrownBy(() -> load(spec, LoadOptions.DEFAULT)).isInstanceOfSatisfying(LoadException.class, e -> {
            assertThat(e).hasMessage("my-long-name.bpf.o: uses_limit: R0 !read_ok");
            assertThat(e.stage()).isEqualTo(Stage.VERIFIER);
            assertThat(e.errno()).isEqualTo(Errno.EACCES);
            assertThat(e.log()).contains("stack depth");
        });
        assertThat(kernel.open).isEmpty();
        kernel.onProgram = program -> {
            throw KernelUnavailableException.timeout("too slow");
        };
        assertThatThrownBy(() -> load(spec, LoadOptions.DEFAULT)).isInstanceOf(KernelUnavailableException.class);
        assertThat(kernel.open).isEmpty();
    }

    @Test
    void useAfterCloseIsAnError() {
        LiveObject live = load(spec, LoadOptions.DEFAULT);
        assertThatThrownBy(() -> live.map("absent")).isInstanceOf(IllegalArgumentException.class);
        live.close();
        assertThatThrownBy(() -> live.map("table")).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void theOtherByteOrderIsModelledAndNeverLoaded() {
        ObjectSpec foreign = Compiler.spec("""
                const volatile struct { short a[2]; char b; long c; } settings = { { 1, 2 }, 3, 4 };
                SEC("tc") int reads(void *ctx) { return settings.c; }
                """, "--target=bpfeb");
        assertThat(kernel.check(foreign).get("reads").reason()).contains("big-endian");
        assertThat(kernel.programs).isEmpty();
        kernel.runsPrograms = false;
        assertThat(kernel.check(foreign).get("reads").verdict()).isEqualTo(Verdict.ACCEPTED);
        ByteBuffer value = kernel.elements.get("sample.rodata").get(0);
        assertThat(new long[] {value.getShort(0), value.getShort(2), value.get(4), value.getLong(8)})
                .containsExactly(1, 2, 3, 4);
        assertThat(kernel.lastTypes().byteOrder()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
    }

    @ParameterizedTest
    @CsvSource({"direct value offset of 1073741824 is not allowed, 0", "invalid access to map value pointer, 12288"})
    void arenaVariablesGoLastIfTheKernelCanAddressThemThere(String probeLog, long offset) {
        kernel.onProgram = program -> program.name().isEmpty() ? RecordingKernel.refusal(Errno.EINVAL, probeLog) : null;
        kernel.check(Compiler.spec("""
                struct { __uint(type, ARENA); __uint(max_entries, 4); } arena SEC(".maps");
                int shared SEC(".addr_space.1") = 1;
                SEC("syscall") int reads(void *ctx) { return shared; }
                """));
        assertThat(kernel.arenaOffset).isEqualTo(offset);
        assertThat(kernel.wide("reads") >> 32).isEqualTo(offset);
    }
}
