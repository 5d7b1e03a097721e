package dev.bpftwin.kerneltests.guest;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.grids.Grid;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.EnumSet;
import java.util.Set;

class LockdownTest {
    /** Those that lockdown takes away, and the neighbours that it leaves. */
    private static final Set<Helper> HELPERS = EnumSet.of(
            Helper.PROBE_WRITE_USER,
            Helper.PROBE_READ,
            Helper.PROBE_READ_STR,
            Helper.PROBE_READ_KERNEL,
            Helper.PROBE_READ_KERNEL_STR,
            Helper.PROBE_READ_USER,
            Helper.PROBE_READ_USER_STR);

    @KernelTest(
            value = {VM_6_1, VM_6_12, VM_6_18},
            lockdown = Lockdown.CONFIDENTIALITY)
    void confidentialityForbidsReadingTheKernel(TestKernel vm) {
        vm.assertThat(Sources.compile("lockdown_read.c"))
                .isRejectedWith("bpf_probe_read#4")
                .hasSameLogAsModel();
        assertSameHelpersAsModel(vm);
    }

    @KernelTest(
            value = {VM_6_1, VM_6_12, VM_6_18},
            lockdown = Lockdown.INTEGRITY)
    void integrityAllowsIt(TestKernel vm) {
        vm.assertThat(Sources.compile("lockdown_read.c")).isAccepted().hasSameLogAsModel();
        assertSameHelpersAsModel(vm);
    }

    @KernelTest(value = "model:6.12", lockdown = Lockdown.CONFIDENTIALITY)
    void aModelNeedsNoVmForIt(TestKernel model) {
        model.assertThat(Sources.compile("lockdown_read.c"))
                .isRejectedWith("program of this type cannot use helper bpf_probe_read#4");
    }

    @KernelTest(value = VM_6_12, lockdown = Lockdown.CONFIDENTIALITY)
    void aRunningKernelsFactsHaveItsLockdown(TestKernel vm) {
        KernelFacts fromFiles = new MachineKernel(((MachineKernel) vm.kernel()).machine(), null).facts();
        assertThat(fromFiles.lockdown()).isEqualTo(Lockdown.CONFIDENTIALITY);
    }

    private static void assertSameHelpersAsModel(TestKernel vm) {
        Case calls = "full".equals(System.getProperty("bpftwin.grids"))
                ? Grid.HELPERS.whole(Caller.ROOT)
                : Grid.callsOf(HELPERS);
        KernelFacts facts = vm.kernel().facts();
        var real = calls.run(vm.kernel(), facts);
        assertThat(real).hasSizeGreaterThan(10 * HELPERS.size());
        assertThat(Case.differences(real, calls.run(vm.model(), facts))).isEmpty();
    }
}
