package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PresetTest {
    private static final String TYPES = """
            enum index { FIRST, IDX };
            enum mode { LAX = 1, STRICT = 7 };
            typedef struct { int pad; struct { union { int word; unsigned char bytes[4]; } u; }; } cell;
            struct row { char c; cell t[2][3]; unsigned low: 3; int bits: 9; };
            #define DATA SEC(".data")
            enum index keeps_the_enum;
            """;
    private static final String SOURCE = TYPES + """
            volatile int a DATA; enum mode mode DATA; _Bool flag DATA; unsigned long wide DATA; struct row s[3] DATA;
            void *pointer DATA; float real DATA; int zeroed SEC(".data.more"); const volatile short fixed = 1;
            """;
    private static ObjectSpec spec;

    @BeforeAll
    static void compile() {
        spec = Compiler.spec(SOURCE);
    }

    private static byte[] contents(ObjectSpec object, String section) {
        return object.map(section).orElseThrow().contents().orElseThrow();
    }

    private static ObjectSpec preset(ObjectSpec object, String... texts) {
        return object.withPresets(Stream.of(texts).map(Preset::parse).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--target=bpfel", "--target=bpfeb"})
    void givesTheBytesThatTheCompilerGives(String target) {
        ObjectSpec compiled = Compiler.spec(TYPES + """
                volatile int a DATA = -2; enum mode mode DATA = STRICT; _Bool flag DATA = 1;
                unsigned long wide DATA = 0xfedcba9876543210;
                struct row s[3] DATA = { [1] = { .low = 5, .bits = -200 }, [2].t[1][IDX].u.bytes[3] = 0xaa };
                void *pointer DATA; float real DATA;
                """, target);
        ObjectSpec set = preset(
                Compiler.spec(SOURCE, target),
                "a = 9",
                "a=-2",
                "mode = STRICT",
                "flag = true",
                "wide = 0xFEDCBA9876543210",
                "s[1].low = 05",
                "s[IDX].bits = -200",
                "s[2].t[1][IDX].u.bytes[3] = 0xaa");
        assertThat(contents(set, ".data")).isEqualTo(contents(compiled, ".data"));
    }

    @Test
    void reachesEverySectionAndLeavesTheOriginalAlone() {
        ObjectSpec set = preset(spec, "zeroed = 3", "keeps_the_enum = IDX", "fixed = 4");
        assertThat(contents(set, ".data.more")).containsExactly(3, 0, 0, 0);
        assertThat(contents(set, ".bss")).containsExactly(1, 0, 0, 0);
        assertThat(contents(set, ".rodata")).containsExactly(4, 0);
        assertThat(contents(spec, ".rodata")).containsExactly(1, 0);
        assertThat(spec.variables()).contains("zeroed", "fixed", "s").doesNotContain("LICENSE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"s[2].c=1", "  s [ 2 ] . c  =  1 \r\n", "\uFEFFs[2].c\u00a0=\t+1"})
    void takesAnySpacing(String text) {
        assertThat(Preset.parse(text)).hasToString("s[2].c = 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            s[3].c = 1        | index 3 is out of range: s has 3 elements
            s[-1].c = 1       | index -1 is out of range
            s[LAST].c = 1     | unknown enumerator LAST
            mode = IDX        | unknown enumerator IDX: mode takes LAX, STRICT
            a = STRICT        | a is not an enum
            s[0].d = 1        | unknown member: s[0] has no d
            a.b = 1           | a is not a struct or union
            a = 2147483648    | 2147483648 does not fit: a holds -2147483648 to 2147483647
            wide = -1         | -1 does not fit
            flag = 2          | flag holds 0 to 1
            s[0].low = 8      | s[0].low holds 0 to 7
            a[0] = 1          | a is not an array
            s[0].t[1] = 1     | cannot assign a whole array
            s[0] = 1          | cannot assign a whole struct
            pointer = 0       | pointer is a pointer
            real = 1          | neither an integer nor an enum
            absent = 1        | matches nothing
            a                 | expected '.member', '[index]' or '= value' after 'a'
            s[1 = 1           | after 's'
            a =               | must be followed by one number or enumerator
            a = 1 2           | must be followed by one number or enumerator
            a = 09            | '09' is not a number
            = 1               | must start with a variable's name
            """)
    void eachMistakeHasItsOwnMessage(String text, String message) {
        assertThatThrownBy(() -> preset(spec, text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
