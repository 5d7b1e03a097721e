package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class ExternsTest {
    private final RecordingKernel kernel = new RecordingKernel();

    private static int idOf(Btf btf, String name) {
        return btf.idsNamed(name).get(0);
    }

    @Test
    void optionsAreReadAsTheirDeclaredTypes() {
        kernel.config =
                "CONFIG_HZ=250\nCONFIG_MOD=m\nCONFIG_ON=y\nCONFIG_TEXT=\"abcdef\"\nCONFIG_BASE=0xdead000000000000\nCONFIG_LOW=-3\nCONFIG_BIG=300";
        ObjectSpec spec = Compiler.spec("""
                enum libbpf_tristate { TRI_NO, TRI_YES, TRI_MODULE };
                #define READ(type, name, ...) extern type name __kconfig __VA_ARGS__; SEC("tc") long read_##name(void *c) { return name; }
                READ(int, CONFIG_HZ) READ(enum libbpf_tristate, CONFIG_MOD) READ(_Bool, CONFIG_ON) READ(short, CONFIG_LOW)
                READ(unsigned long, CONFIG_BASE) READ(int, LINUX_KERNEL_VERSION) READ(int, CONFIG_WEAK, __weak)
                READ(int, CONFIG_ABSENT) READ(unsigned char, CONFIG_BIG)
                extern char CONFIG_TEXT[4] __kconfig;
                SEC("tc") long read_CONFIG_TEXT(void *c) { return (long)CONFIG_TEXT; }
                """);
        Map<String, ProgramResult> results = kernel.check(
                spec,
                LoadOptions.builder()
                        .kernelConfig(KernelConfig.parse("CONFIG_HZ=100"))
                        .build());
        ByteBuffer values = kernel.elements.get("sample.kconfig").get(0);
        assertThat(values.getInt(offset("CONFIG_HZ"))).isEqualTo(100);
        assertThat(values.getInt(offset("CONFIG_MOD"))).isEqualTo(2);
        assertThat(values.get(offset("CONFIG_ON"))).isEqualTo((byte) 1);
        assertThat(values.getShort(offset("CONFIG_LOW"))).isEqualTo((short) -3);
        assertThat(values.getLong(offset("CONFIG_BASE"))).isEqualTo(0xdead000000000000L);
        assertThat(values.getInt(offset("LINUX_KERNEL_VERSION"))).isEqualTo(0x0601ff);
        assertThat(values.getInt(offset("CONFIG_WEAK"))).isZero();
        assertThat(StandardCharsets.UTF_8
                        .decode(values.slice(offset("CONFIG_TEXT"), 4))
                        .toString())
                .isEqualTo("abc\0");
        assertThat(results.get("read_CONFIG_ABSENT").errno()).isEqualTo(Errno.ESRCH);
        assertThat(results.get("read_CONFIG_BIG").errno()).isEqualTo(Errno.ERANGE);
        assertThat(kernel.frozen).containsExactly("sample.kconfig");

        kernel.config = null;
        results = kernel.check(spec);
        assertThat(results.get("read_CONFIG_WEAK").verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(results.get("read_LINUX_KERNEL_VERSION").verdict()).isEqualTo(Verdict.ACCEPTED);
    }

    private int offset(String option) {
        return (int) (kernel.wide("read_" + option) >> 32);
    }

    @Test
    void kernelFunctionsAndVariablesAreFoundByNameAndShape() {
        kernel.btf = Compiler.types(
                "long present(char *p) { return 0; } long changed(int a, int b) { return 0; } struct rq { int n; } queues;");
        Btf module = Compiler.types("int padding; int in_module(void) { return 0; }");
        kernel.modules.add(new ModuleBtf("m", 2, module, kernel.descriptor()));
        kernel.symbols = name -> name.equals("jiffies") ? OptionalLong.of(0xffffffff81000040L) : OptionalLong.empty();
        Map<String, ProgramResult> results = kernel.check(Compiler.spec("""
                extern int present(char *) __ksym, in_module(void) __ksym, missing(void) __ksym, changed(int) __ksym;
                extern int changed___old(int) __ksym __weak, changed___new(int, int) __ksym __weak;
                extern const struct rq { long other; } queues __ksym;
                extern const void jiffies __ksym, unknown __ksym __weak;
                #define P(name, value) SEC("tc") long name(void *c) { return (long)(value); }
                P(calls, present(c)) P(modular, in_module()) P(lacking, missing()) P(mismatched, changed(1))
                P(old, changed___old(1)) P(new, changed___new(1, 2)) P(tests_old, changed___old)
                P(typed, &queues) P(untyped, &jiffies) P(weak, &unknown)
                """));
        assertThat(kernel.first("calls", Instruction::isCall))
                .extracting(Instruction::src, Instruction::imm)
                .containsExactly(Opcodes.PSEUDO_KFUNC_CALL, idOf(kernel.btf, "present"));
        Instruction modular = kernel.first("modular", Instruction::isCall);
        assertThat(modular.imm()).isEqualTo(idOf(module, "in_module"));
        assertThat(modular.offset()).isEqualTo(1);
        assertThat(kernel.programs.get("modular").descriptorArray().get(1))
                .isEqualTo(kernel.modules.get(0).descriptor().number());
        assertThat(results.get("lacking").reason()).isEqualTo("this kernel has no kfunc missing");
        assertThat(results.get("lacking").stage()).isEqualTo(Stage.RELOCATION);
        assertThat(results.get("mismatched").reason()).contains("kfunc changed has another type");
        assertThat(kernel.first("new", Instruction::isCall).imm()).isEqualTo(idOf(kernel.btf, "changed"));
        assertThat(kernel.first("old", Instruction::isCall).imm()).isEqualTo(2_002_000_002);
        assertThat(kernel.wide("tests_old")).isZero();
        assertThat(kernel.wide("typed")).isEqualTo(idOf(kernel.btf, "queues"));
        assertThat(kernel.wide("untyped")).isEqualTo(0xffffffff81000040L);
        assertThat(kernel.wide("weak")).isZero();
        Btf loaded = kernel.lastTypes();
        assertThat(((BtfType.Func) loaded.type(idOf(loaded, "present"))).linkage())
                .isEqualTo(BtfType.Func.GLOBAL);
    }

    @Test
    void aWeakVariableWithASymbolAndNoTypeIsMissingExceptToVeristat() {
        kernel.btf = Compiler.types("int other;");
        kernel.symbols = name -> OptionalLong.of(0x1000);
        ObjectSpec spec = Compiler.spec("""
                extern const int typed __ksym __weak;
                extern const void untyped __ksym;
                SEC("tc") long p(void *c) { return (long)&typed; }
                SEC("tc") long q(void *c) { return (long)&untyped; }
                """);
        kernel.check(spec);
        assertThat(kernel.first("p", Instruction::isWideLoad))
                .extracting(Instruction::src, Instruction::imm)
                .containsExactly(0, 0);
        kernel.check(spec, LoadOptions.builder().veristatFixups(true).build());
        assertThat(kernel.first("p", Instruction::isWideLoad))
                .extracting(Instruction::src, Instruction::imm)
                .containsExactly(Opcodes.PSEUDO_BTF_ID, 0);
    }

    @Test
    void attachTargetsAreLookedUpUnderTheirPrefixes() {
        kernel.btf = Compiler.types(
                "typedef void (*btf_trace_tick)(void); btf_trace_tick t; void bpf_lsm_hook(void) {} void bpf_iter_task(void) {} void open(void) {}");
        Btf module = Compiler.types("void open(void) {}");
        kernel.modules.add(new ModuleBtf("m", 2, module, kernel.descriptor()));
        ObjectSpec spec = Compiler.spec("SEC(\"fentry\") int p(void *ctx) { return 0; }");
        assertThat(kernel.check(spec).get("p").reason()).contains("does not name what to attach to");
        Map.of(
                        "tp_btf/tick",
                        "btf_trace_tick",
                        "lsm.s/hook",
                        "bpf_lsm_hook",
                        "iter/task",
                        "bpf_iter_task",
                        "fexit/vmlinux:open",
                        "open")
                .forEach((section, type) -> {
                    kernel.check(spec.withProgram(ProgramSpec.of("p", section)));
                    assertThat(kernel.programs.get("p").attachBtfId()).isEqualTo(idOf(kernel.btf, type));
                });
        kernel.check(spec.withProgram(ProgramSpec.of("p", "fentry/m:open")));
        assertThat(kernel.programs.get("p").attachBtfId()).isEqualTo(idOf(module, "open"));
        assertThat(kernel.programs.get("p").attachTarget())
                .contains(kernel.modules.get(0).descriptor());
        assertThat(kernel.check(spec.withProgram(ProgramSpec.of("p", "tp_btf/open")))
                        .get("p")
                        .reason())
                .isEqualTo("this kernel has no tracepoint open");
    }

    @Test
    void aReplacementNeedsATargetOrVeristatsGuess() {
        ObjectSpec spec = Compiler.spec(
                "struct xdp_md { int data; }; SEC(\"freplace/step\") int p(const struct xdp_md *ctx) { return 0; }");
        assertThat(kernel.check(spec).get("p").stage()).isEqualTo(Stage.RELOCATION);
        assertThat(kernel.check(spec, LoadOptions.builder().veristatFixups(true).build())
                        .get("p")
                        .program()
                        .type())
                .isEqualTo(ProgramType.XDP);
        LoadOptions.TargetProgram target =
                new LoadOptions.TargetProgram(kernel.descriptor(), Compiler.types("int step(void *c) { return 0; }"));
        kernel.check(
                spec,
                LoadOptions.builder()
                        .veristatFixups(true)
                        .targetProgram("p", target)
                        .build());
        assertThat(kernel.programs.get("p").type()).isEqualTo(ProgramType.EXT);
        assertThat(kernel.programs.get("p").attachBtfId()).isEqualTo(idOf(target.btf(), "step"));
        assertThat(kernel.programs.get("p").attachTarget()).contains(target.program());
    }

    @Test
    void aStructOpsTableTakesTheKernelsLayout() {
        kernel.btf = Compiler.types(
                "struct ops { long flags; void (*stop)(void); int (*start)(void); int weight; }; struct bpf_struct_ops_ops { long state; struct ops data; } v;");
        ObjectSpec spec = Compiler.spec("""
                struct ops___mine { int weight; int (*start)(void); int newer; int (*newest)(void); };
                SEC("struct_ops") int start(void *c) { return 0; }
                SEC("struct_ops") int newest(void *c) { return 1; }
                SEC(".struct_ops.link") struct ops___mine table = { .weight = 7, .start = (void *)start };
                SEC("?.struct_ops") struct ops___mine future = { .newest = (void *)newest };
                """);
        try (LiveObject live = Loader.on(kernel).load(spec, LoadOptions.DEFAULT)) {
            assertThat(kernel.programs).containsOnlyKeys("start");
            assertThat(kernel.programs.get("start").attachBtfId()).isEqualTo(idOf(kernel.btf, "ops"));
            assertThat(kernel.programs.get("start").expectedAttachType()).isEqualTo(2);
            assertThat(kernel.map("table"))
                    .extracting(MapCreate::valueSize, MapCreate::flags, MapCreate::kernelValueTypeId)
                    .containsExactly(40, MapCreate.LINK, idOf(kernel.btf, "bpf_struct_ops_ops"));
            ByteBuffer value = ByteBuffer.wrap(live.structOpsValue("table")).order(ByteOrder.LITTLE_ENDIAN);
            assertThat(value.getLong(24)).isEqualTo(live.program("start").number());
            assertThat(value.getInt(32)).isEqualTo(7);
            assertThat(live.check("newest").reason()).isEqualTo("ops.newest does not exist on this kernel");
        }
        kernel.onBtf = types -> RecordingKernel.refusal(Errno.EINVAL, "");
        assertThat(kernel.check(spec).get("start").stage()).isEqualTo(Stage.BTF);
    }
}
