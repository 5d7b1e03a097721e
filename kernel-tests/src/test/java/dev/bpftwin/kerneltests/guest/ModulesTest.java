package dev.bpftwin.kerneltests.guest;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.bridge.internal.Machine;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ModulesTest {
    /** A cache that an earlier release filled has no modules until the next pull. */
    @BeforeAll
    static void pullModules() {
        for (String vm : List.of(VM_6_1, VM_6_12, VM_6_18)) {
            String image = vm.substring("vm:".length());
            try (Kernel model = Fixtures.orSkip(Target.parse("model:" + image)::open)) {
                if (model.facts().moduleCatalog().isEmpty()) {
                    Fixtures.orSkip(() -> new KernelCache(TargetOptions.defaults()).pull(image));
                }
            }
        }
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void conntrackWorks(TestKernel vm) {
        ObjectSpec spec = Sources.compile("module_conntrack.c");
        vm.assertThat(spec).isAccepted().hasSameLogAsModel();
        try (LiveObject live = vm.loader().load(spec, LoadOptions.DEFAULT)) {
            TestRun.Result run =
                    ((SyscallKernel) vm.kernel()).testRun(live.program("known_flow"), TestRun.of(new byte[64]));
            assertThat(run.returnValue())
                    .as("the answer for a flow that is not tracked")
                    .isEqualTo(1);
        }
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void everyUseOfAModuleReachesTheVerifier(TestKernel vm) {
        // This build's modules each have their own copy of struct nf_conn, which the verifier takes for other types.
        Set<String> victims =
                vm.toString().equals(VM_6_18) ? Set.of("kfuncs_of_two_modules", "written_mark") : Set.of();
        assertThat(vm.assertThat(Sources.compile("module_uses.c"))
                        .hasSameLogAsModel()
                        .results())
                .allSatisfy(result -> {
                    String name = result.program().name();
                    assertThat(result.stage()).as("%s", result).isEqualTo(Stage.VERIFIER);
                    assertThat(result.verdict())
                            .as("%s", result)
                            .isEqualTo(
                                    name.startsWith("bad_") || victims.contains(name)
                                            ? Verdict.REJECTED
                                            : Verdict.ACCEPTED);
                });
    }

    @KernelTest(VM_6_12)
    void anAnswerDoesNotDependOnEarlierObjects(TestKernel vm) {
        ObjectSpec sensitive = Sources.compile("module_absent.c");
        try (LiveObject holder = vm.loader().load(Sources.compile("module_conntrack.c"), LoadOptions.DEFAULT)) {
            assertThat(holder.program("known_flow")).isNotNull();
            vm.assertThat(sensitive).isRejectedWith("only read is supported");
        }
        assertThat(vm.assertThat(sensitive)
                        .isRejected()
                        .hasSameLogAsModel()
                        .results()
                        .get(0)
                        .reason())
                .doesNotContain("only read");
    }

    @KernelTest(VM_6_1)
    void aModuleThatCannotBeUnloadedCostsANewVm(TestKernel vm) {
        Machine machine = ((MachineKernel) vm.kernel()).machine();
        vm.assertThat(tracing("vrf_xmit")).isAccepted();
        assertThat(machine.readFile("/sys/module/vrf/initstate")).isPresent();
        vm.assertThat(tracing("vfs_read")).isAccepted();
        assertThat(machine.readFile("/sys/module/vrf/initstate")).isEmpty();
    }

    @KernelTest(VM_6_12)
    void onlyAModuleThatWillNotLoadLeavesNoAnswer(TestKernel vm) {
        assertThat(vm.assertThat(tracing("vmx_vcpu_run")).results())
                .singleElement()
                .satisfies(result -> {
                    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
                    assertThat(result.reason()).contains("module kvm_intel, which the VM could not load");
                });
        vm.assertThat(tracing("nf_ct_no_such_function")).isRejectedWith("this kernel has no function");
    }

    @KernelTest(value = VM_6_12, capabilities = "bpf,net_admin")
    void modulesAreLoadedWhateverTheCallersCapabilities(TestKernel vm) {
        vm.assertThat(Sources.compile("module_conntrack.c")).isAccepted().hasSameLogAsModel();
    }

    @Test
    void aBareImageNamesTheModule() {
        Path folder = new KernelCache(TargetOptions.defaults())
                .pulled(VM_6_12.substring("vm:".length()))
                .get(0)
                .folder()
                .orElseThrow();
        try (Kernel bare = Target.parse("model:" + folder.resolve("kernel")).open()) {
            assertThat(Loader.on(bare).check(Sources.compile("module_conntrack.c"), LoadOptions.DEFAULT))
                    .singleElement()
                    .satisfies(result -> {
                        assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
                        assertThat(result.reason()).contains("is in module nf_conntrack, which is not at hand");
                    });
        }
    }

    private static ObjectSpec tracing(String function) {
        return Sources.compile("empty.c").withProgram(ProgramSpec.of("empty", "fentry/" + function));
    }
}
