package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingTest {
    private static byte[] object;

    @BeforeAll
    static void compile() {
        object = Compiler.clang("""
                struct { MAP(HASH, 0); __type(value, long); __uint(pinning, 16); } flows SEC(".maps");
                struct { MAP(ARRAY_OF_MAPS, 1); __type(value, int); } outer SEC(".maps");
                struct { MAP(PROG_ARRAY, 4); __type(value, int); } calls SEC(".maps");
                int counter = 1;
                int spare(void *c) { return 0; }
                SEC("tail-1") int one(void *c) { return lookup(&flows, c) != 0; }
                SEC("tail-2") int two(void *c) { return lookup(&outer, c) != 0; }
                """);
    }

    private static ObjectSpec read(Setting... settings) {
        return ObjectSpec.parse("sample.o", object, ReadOptions.of(Conventions.AUTO, settings));
    }

    @Test
    void sectionsMatchByProgramOrSectionAndTheLaterCounts() {
        Setting idle = Setting.section("nothing*=tc");
        ObjectSpec spec = read(Setting.section("tail-*=tc"), idle, Setting.section(" two\u00a0= fentry/vfs_read "));
        assertThat(spec.programs())
                .extracting(ProgramSpec::type)
                .containsExactly(ProgramType.SCHED_CLS, ProgramType.TRACING);
        assertThat(spec.program("two").orElseThrow().attachTarget()).contains("vfs_read");
        assertThat(spec.settings()).hasSize(2).doesNotContain(idle);
    }

    @Test
    void aSubprogramBesideProgramsBecomesOneOnlyByName() {
        assertThat(read(Setting.section("*=tc")).remarks())
                .contains(new Remark(Remark.Kind.UNCHECKED, "not checked, as no program calls them: spare"));
        ObjectSpec spec = read(Setting.section("spare=xdp"));
        assertThat(spec.program("spare").orElseThrow().type()).isEqualTo(ProgramType.XDP);
        assertThat(spec.remarks()).extracting(Remark::kind).doesNotContain(Remark.Kind.UNCHECKED);
    }

    @Test
    void fieldsAreChangedAndAChosenCapacityOutlastsTheFixups() {
        RecordingKernel kernel = new RecordingKernel();
        kernel.check(
                read(
                        Setting.section("*=tc"),
                        Setting.map("fl*.max_entries = 0x100"),
                        Setting.map("flows.type=BPF_MAP_TYPE_LRU_HASH"),
                        Setting.map("flows.map_flags=no_common_lru | BPF_F_RDONLY_PROG"),
                        Setting.map("flows.value_size=24"),
                        Setting.map("outer.inner=flows"),
                        Setting.map("outer.inner.key_size=2")),
                LoadOptions.builder().veristatFixups(true).build());
        assertThat(kernel.maps.values().stream().filter(map -> map.name().equals("flows")))
                .extracting(MapCreate::keySize)
                .containsExactly(4, 2);
        MapCreate template = kernel.map("flows");
        assertThat(template.type()).isEqualTo(MapType.LRU_HASH.number());
        assertThat(template.flags()).isEqualTo(MapCreate.NO_COMMON_LRU | MapCreate.RDONLY_PROG);
        assertThat(template.valueSize()).isEqualTo(24);
        assertThat(template.btfValueTypeId()).isZero();
        assertThat(kernel.maps.values().iterator().next().maxEntries()).isEqualTo(256);
    }

    @Test
    void aNameMayHaveDots() {
        assertThat(read(Setting.map(".data.autocreate=false"))
                        .map(".data")
                        .orElseThrow()
                        .autocreate())
                .isFalse();
    }

    @Test
    void anElementGivesItsArrayASlotAndItsProgramAType() {
        ObjectSpec spec = read(
                Setting.section("one=xdp"), Setting.map("calls.values[0]=one"), Setting.map("calls.values[3]=two"));
        assertThat(spec.map("calls").orElseThrow().slots()).isEqualTo(Map.of(0, "one", 3, "two"));
        assertThat(spec.program("two").orElseThrow().type()).isEqualTo(ProgramType.XDP);
    }

    @Test
    void settingsSatisfyAStrictLoader() {
        ReadOptions options = ReadOptions.of(
                Conventions.CILIUM,
                Setting.section("tail-*=tc"),
                Setting.map("*.pinning=0"),
                Setting.map("*.inner.type=ringbuf"));
        assertThat(ObjectSpec.parse("sample.o", object, ReadOptions.of(Conventions.CILIUM))
                        .remarks())
                .extracting(Remark::kind)
                .contains(Remark.Kind.REFUSAL);
        assertThat(ObjectSpec.parse("sample.o", object, options).remarks())
                .extracting(Remark::kind)
                .containsOnly(Remark.Kind.UNCHECKED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            section ; tc                       ; write GLOB=SECTION
            section ; =tc                      ; write GLOB=SECTION
            section ; a=socket1                ; 'socket1' names no program type
            map     ; flows=1                  ; write NAME.FIELD=VALUE
            map     ; flows.type=              ; write NAME.FIELD=VALUE
            map     ; flows.size=1             ; a map has no field 'size'
            map     ; flows.type=tree          ; type takes a map type
            map     ; flows.key_size=-1        ; key_size takes a number of up to 32 bits
            map     ; flows.key_size=4294967296 ; key_size takes a number of up to 32 bits
            map     ; flows.flags=1|           ; takes a number, or flags
            map     ; flows.pinning=2          ; the value is 0 or 1
            map     ; calls.values[x]=one      ; an element's key is a number
            """)
    void aMistakeIsNamed(String option, String text, String message) {
        assertThatThrownBy(() -> read(option.equals("map") ? Setting.map(text) : Setting.section(text)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--" + option + " '" + text + "'", message);
    }

    @Test
    void anInnerMapMustExist() {
        assertThatThrownBy(() -> read(Setting.map("outer.inner=absent")))
                .hasMessage("sample.o: there is no map absent to be the inner map of outer");
    }
}
