package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernel.Verdict;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModulesTest {
    private static final String MODULAR = "CONFIG_MODULES=y\nCONFIG_DEBUG_INFO_BTF_MODULES=y\n";
    private static final ObjectSpec USES = Compiler.spec("""
            extern void bpf_ct_release(void *) __ksym;
            extern void bpf_unheard_of(void) __ksym;
            extern void bpf_ct_change_status(void) __ksym __weak;
            SEC("tc") int kfunc(void *c) { bpf_ct_release(c); return 0; }
            SEC("tc") int other_kfunc(void *c) { bpf_unheard_of(); return 0; }
            SEC("tc") int weak_kfunc(void *c) { bpf_ct_change_status(); return 0; }
            SEC("fentry/xfs_file_open") int function(void *c) { return 0; }
            SEC("tp_btf/xfs_ilock") int tracepoint(void *c) { return 0; }
            SEC("fentry/mine:start") int named(void *c) { return 0; }
            SEC("fentry/vfs_gone") int other_function(void *c) { return 0; }
            """);

    private final RecordingKernel kernel = new RecordingKernel();

    private Map<String, ProgramResult> check(String config) {
        kernel.btf = Compiler.types("void open(void) {}");
        kernel.config = config;
        return kernel.check(USES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kfunc          | UNDECIDED | kfunc bpf_ct_release is in module nf_conntrack, which is not loaded
            function       | UNDECIDED | function xfs_file_open seems to be in module xfs, which is not loaded
            tracepoint     | UNDECIDED | tracepoint xfs_ilock seems to be in module xfs, which is not loaded
            named          | UNDECIDED | function start is in module mine, which is not loaded
            other_kfunc    | REJECTED  | this kernel has no kfunc bpf_unheard_of
            other_function | REJECTED  | this kernel has no function vfs_gone, unless in a module that is not loaded
            """)
    void whatIsInAModuleThatIsNotAtHandHasNoVerdict(String program, Verdict verdict, String reason) {
        assertThat(check(MODULAR + "CONFIG_NF_CONNTRACK=m\nCONFIG_XFS_FS=m").get(program))
                .extracting(ProgramResult::verdict, ProgramResult::reason)
                .containsExactly(verdict, reason);
    }

    @Test
    void aWeakUseIsLeftToTheVerifier() {
        assertThat(check(MODULAR + "CONFIG_NF_CONNTRACK=m").get("weak_kfunc").stage())
                .isEqualTo(Stage.VERIFIER);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                MODULAR,
                MODULAR + "CONFIG_NF_CONNTRACK=y\nCONFIG_XFS_FS=y",
                "CONFIG_NF_CONNTRACK=m\nCONFIG_XFS_FS=m"
            })
    void whatNoModuleWithTypesCanHaveIsMissing(String config) {
        Map<String, ProgramResult> results = check(config);
        assertThat(results.get("kfunc").reason()).isEqualTo("this kernel has no kfunc bpf_ct_release");
        assertThat(results.get("function").verdict()).isEqualTo(Verdict.REJECTED);
    }

    @Test
    void anObjectAsksForTheModulesThatHaveWhatTheKernelLacks() {
        kernel.btf = Compiler.types("void open(void) {}");
        kernel.catalog = new Shelf(
                new TreeMap<>(
                        Map.of(
                                "a_namesake", Compiler.types("struct item { int other; } v;"),
                                "holder", Compiler.types("struct item { long pad; int size; } v;"),
                                "shadow", Compiler.types("void open(void) {}"),
                                "table",
                                        Compiler.types(
                                                "struct ops { int (*start)(void); }; struct bpf_struct_ops_ops { long state; struct ops data; } v;"))));
        ObjectSpec spec = Compiler.spec("""
                struct item { int size; } __attribute__((preserve_access_index));
                struct ops { int (*start)(void); };
                SEC("fentry/open") int offset(void *c) { return __builtin_preserve_field_info(((struct item *)0)->size, 0); }
                SEC("struct_ops") int start(void *c) { return 0; }
                SEC(".struct_ops.link") struct ops mine = { .start = (void *)start };
                """);
        assertThat(kernel.check(spec).values()).allMatch(result -> result.verdict() == Verdict.ACCEPTED);
        assertThat(kernel.modules).extracting(ModuleBtf::name).containsExactly("table", "holder");
        assertThat(kernel.programs.get("offset").instructions().get(0).imm()).isEqualTo(8);
        assertThat(kernel.programs.get("start").attachTarget())
                .contains(kernel.modules.get(0).descriptor());
        assertThat(kernel.map("mine").kernelValueBtf())
                .contains(kernel.modules.get(0).descriptor());
    }

    private record Shelf(Map<String, Btf> modules) implements ModuleCatalog {
        @Override
        public Set<String> names() {
            return modules.keySet();
        }

        @Override
        public List<String> withType(String name, BtfKind kind) {
            return names().stream()
                    .filter(module -> modules.get(module).find(name, kind).isPresent())
                    .toList();
        }

        @Override
        public List<String> withSymbol(String name) {
            return withType(name, BtfKind.FUNC);
        }

        @Override
        public List<String> withDependencies(Collection<String> wanted) {
            return List.copyOf(wanted);
        }

        @Override
        public Optional<Btf> types(String module) {
            return Optional.of(modules.get(module));
        }
    }
}
