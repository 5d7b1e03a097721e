package dev.bpftwin.objects;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;

import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;

/** Holds the model's BTF checker, map rules and attach rules against real kernels. */
class ObjectsAgreementTest {
    /** Raise {@code bpftwin.rounds} for a longer run on other random cases, with every hook and tracepoint. */
    private static final int ROUNDS = Integer.getInteger("bpftwin.rounds", 1);

    private static Twins twins(TestKernel kernel) {
        return new Twins(kernel.kernel(), kernel.model());
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void btf(TestKernel kernel) {
        Twins twins = twins(kernel);
        BtfScenarios.everyWord(twins);
        BtfScenarios.randomGraphs(twins, ROUNDS, 1000 * ROUNDS);
        BtfScenarios.longChainsAndNames(twins);
        BtfScenarios.logBuffers(twins);
        twins.assertAgreement(6);
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void specialFields(TestKernel kernel) {
        Twins twins = twins(kernel);
        FieldScenarios.random(twins, ROUNDS, 500 * ROUNDS);
        twins.assertAgreement(3);
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void maps(TestKernel kernel) {
        Twins twins = twins(kernel);
        MapScenarios.grid(twins);
        MapScenarios.contents(twins);
        twins.assertAgreement(4);
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void programsAndTheirTargets(TestKernel kernel) {
        Twins twins = twins(kernel);
        LoadScenarios.requests(twins);
        LoadScenarios.kernelTargets(twins, ROUNDS > 1 ? 1 : 8);
        LoadScenarios.programTargets(twins);
        LoadScenarios.programArrays(twins);
        twins.assertAgreement(4);
    }

    @KernelTest(
            value = {VM_6_1, VM_6_12},
            capabilities = "none")
    void withoutCapabilities(TestKernel kernel) {
        Twins twins = twins(kernel);
        MapScenarios.grid(twins);
        LoadScenarios.requests(twins);
        twins.assertAgreement(4);
    }
}
