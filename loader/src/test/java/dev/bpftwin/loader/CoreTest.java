package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.relocate.Flavours;
import dev.bpftwin.loader.internal.relocate.TypeRef;
import dev.bpftwin.loader.internal.relocate.TypeRelations;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoreTest {
    private static final String KERNEL = """
            enum mode { OFF = 4, ON = 9 };
            struct task {
                long pad[3];
                union { struct { char c; unsigned short pid; }; long whole; };
                unsigned low: 5; int bits: 7;
                struct { long x, y; } points[4];
                long count;
                char *name;
                enum mode mode;
                int tail[];
            } task;
            struct pair { int a; struct task *b; char extra; } pair;
            struct twin { int same, differs; } twin;
            struct twin___2 { int same, only_second, differs; } twin2;
            """;
    private static final String LOCAL = """
            #define FIELD(path, kind) __builtin_preserve_field_info(path, kind)
            #define TYPE(type, kind) __builtin_preserve_type_info(*(typeof(type) *)0, kind)
            #define ENUMERATOR(name, kind) __builtin_preserve_enum_value(*(enum mode___old *)name, kind)
            enum mode___old { ON = 1, GONE = 2 };
            struct task___old {
                unsigned pid; int bits: 3; int count; int name; int gone; struct { long y; } points[9]; int tail[];
            } __relocatable;
            struct absent { int x; } __relocatable;
            struct twin { int differs, same, only_second; } __relocatable;
            """;

    private static Btf kernelTypes;
    private final RecordingKernel kernel = new RecordingKernel();

    @BeforeAll
    static void compile() {
        kernelTypes = Compiler.types(KERNEL);
    }

    private static ObjectSpec returning(String expression, String... flags) {
        return Compiler.spec(LOCAL + "SEC(\"tc\") long p(struct task___old *t) { return " + expression + "; }", flags);
    }

    private ProgramResult check(ObjectSpec spec) {
        kernel.btf = kernelTypes;
        return kernel.check(spec).get("p");
    }

    private Instruction firstInstruction(String expression, String... flags) {
        assertThat(check(returning(expression, flags)).reason()).isEmpty();
        return kernel.programs.get("p").instructions().get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FIELD(t->pid, 0)          | 26
            FIELD(t->points[2].y, 0)  | 80
            FIELD(t->tail[5], 0)      | 144
            FIELD(t[1].pid, 0)        | 154
            FIELD(t->pid, 1)          | 2
            FIELD(t->pid, 2)          | 1
            FIELD(t->gone, 2)         | 0
            FIELD(t->name, 2)         | 0
            FIELD(t->points[4].y, 2)  | 0
            FIELD(t->bits, 0)         | 32
            FIELD(t->bits, 3)         | 1
            FIELD(t->pid, 3)          | 0
            FIELD(t->bits, 4)         | 52
            FIELD(t->bits, 5)         | 57
            TYPE(struct task___old, 0)| 1
            TYPE(struct absent, 0)    | 0
            TYPE(struct task___old, 1)| 128
            TYPE(struct absent, 1)    | 0
            ENUMERATOR(ON, 0)         | 1
            ENUMERATOR(GONE, 0)       | 0
            ENUMERATOR(ON, 1)         | 9
            FIELD(((struct twin *)t)->same, 0) | 0
            """)
    void answersFromTheKernelsTypes(String expression, int expected) {
        assertThat(firstInstruction(expression).imm()).isEqualTo(expected);
    }

    @Test
    void aBigEndianBitfieldIsShiftedFromTheOtherEnd() {
        kernel.runsPrograms = false;
        assertThat(firstInstruction("FIELD(t->bits, 4)", "--target=bpfeb").imm())
                .isEqualTo(37);
    }

    @Test
    void typeIdsAreTheObjectsOrTheKernels() {
        assertThat(firstInstruction("__builtin_btf_type_id(*t, 1)").imm())
                .isEqualTo(kernelTypes.find("task", BtfKind.STRUCT).orElseThrow());
        int local = firstInstruction("__builtin_btf_type_id(*t, 0)").imm();
        assertThat(kernel.lastTypes().type(local).name()).isEqualTo("task___old");
    }

    @Test
    void anUnsignedLoadFollowsItsFieldsSize() {
        Instruction load = firstInstruction("t->pid");
        assertThat(load.offset()).isEqualTo(26);
        assertThat(load.accessBytes()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t->gone             | this kernel has no field struct task___old.gone
            ENUMERATOR(GONE, 1) | this kernel has no enumerator GONE in enum mode___old
            t->count            | struct task___old.count has another size on this kernel
            """)
    void whatCannotBeRelocatedIsPoisonedAndExplained(String expression, String reason) {
        kernel.onProgram = program -> RecordingKernel.refusal(
                Errno.EINVAL, "0: (85) call unknown#195896080\ninvalid func unknown#195896080\n");
        ProgramResult result = check(returning(expression));
        assertThat(kernel.programs.get("p").instructions().get(0).imm()).isEqualTo(195_896_080);
        assertThat(result.stage()).isEqualTo(Stage.VERIFIER);
        assertThat(result.reason()).startsWith(reason);
    }

    @Test
    void namesakesMustAgree() {
        ProgramResult result = check(returning("((struct twin *)t)->differs"));
        assertThat(result.stage()).isEqualTo(Stage.RELOCATION);
        assertThat(result.reason()).contains("more than one struct twin");
    }

    @Test
    void anotherProgramsAccessChoosesAmongNamesakesEvenIfItIsNotLoaded() {
        ObjectSpec spec = Compiler.spec(LOCAL + """
                SEC("tc") int chooser(struct twin *t) { return t->only_second; }
                SEC("tc") int p(struct twin *t) { return t->differs; }
                """);
        try (LiveObject live = Loader.on(kernel)
                .open(spec, LoadOptions.builder().targetBtf(kernelTypes).build())) {
            assertThat(live.link("p").instructions().get(0).offset()).isEqualTo(8);
        }
    }

    @Test
    void aModuleIsSearchedWhenTheKernelLacksTheType() {
        kernel.btf = Compiler.types("int nothing;");
        kernel.modules.add(new ModuleBtf("m", 2, kernelTypes, kernel.descriptor()));
        kernel.check(returning("t->pid"));
        assertThat(kernel.programs.get("p").instructions().get(0).offset()).isEqualTo(26);
    }

    @Test
    void typesThatAreNotAtHandLeaveOnlyTheirUsersUndecided() {
        ObjectSpec spec = Compiler.spec(LOCAL + """
                SEC("tc") int p(struct twin *t) { return t->same; }
                SEC("tc") int plain(void *ctx) { return 0; }
                """);
        assertThat(kernel.check(spec).get("p").verdict()).isEqualTo(Verdict.REJECTED);
        kernel.advice = "pull them";
        Map<String, ProgramResult> results = kernel.check(spec);
        assertThat(results.get("p").verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(results.get("p").reason()).endsWith("pull them");
        assertThat(results.get("plain").verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    /** Written without a compiler, as not every clang has this builtin's third kind. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            struct task; struct pair___x { struct task *b; int a; }   | true
            struct task { int unrelated; }; struct pair { struct task *b; } | true
            struct pair { unsigned a; }                               | false
            struct pair { long a; }                                   | false
            struct other; struct pair { struct other *b; }            | false
            union task; struct pair { union task *b; }                | false
            struct pair { int a, c; }                                 | false
            """)
    void aTypeMatchesIfTheKernelsHasAllOfIt(String declaration, boolean expected) {
        Btf local = Compiler.types(declaration + " subject;");
        int id = ((BtfType.Variable)
                        local.type(local.find("subject", BtfKind.VAR).orElseThrow()))
                .type();
        TypeRef theirs = new TypeRef(
                kernelTypes, kernelTypes.find("pair", BtfKind.STRUCT).orElseThrow());
        assertThat(TypeRelations.matches(new TypeRef(local, id), theirs)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"a___b, a", "a___b___c, a___b", "a____b, a____b", "___a, ___a", "a___, a___", "a__b, a__b"})
    void aFlavourIsExactlyThreeUnderscores(String name, String plain) {
        assertThat(Flavours.strip(name)).isEqualTo(plain);
    }
}
