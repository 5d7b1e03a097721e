package dev.bpftwin.areas;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.junit.KernelExtension;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.SharedKernels;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.internal.input.Assemblies;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Holds the model against real kernels on the programs in {@code src/test/areas}: the same verdict, errno, counts and
 * log. On 6.18 each must also get the answer that its source states, so that none fails for the wrong reason.
 */
class AreasTest {
    @TestFactory
    @ExtendWith(KernelExtension.class)
    Stream<DynamicTest> everyArea(SharedKernels kernels) {
        return Stream.of(VM_6_1, VM_6_12, VM_6_18)
                .flatMap(target -> Area.fileNames().stream()
                        .map(file -> dynamicTest(file + " on " + target, () -> {
                            Area area = Area.of(file);
                            hold(kernels.get(target), area.object(), LogRequest.VERBOSE, 0, area.expected());
                        })));
    }

    @KernelTest(
            value = {VM_6_1, VM_6_12, VM_6_18},
            capabilities = "none")
    void withoutPrivilege(TestKernel kernel) {
        Area area = Area.of("control_flow.s");
        hold(kernel, area.object(), LogRequest.VERBOSE, 0, area.expectedIfStricter());
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void withStrictAlignment(TestKernel kernel) {
        Area area = Area.of("alignment.s");
        hold(kernel, area.object(), LogRequest.VERBOSE, ProgramLoad.STRICT_ALIGNMENT, area.expectedIfStricter());
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void withFrequentStates(TestKernel kernel) {
        for (String file : List.of("control_flow.s", "callbacks.c", "iterators.c")) {
            hold(kernel, Area.of(file).object(), LogRequest.VERBOSE, ProgramLoad.TEST_STATE_FREQ, Map.of());
        }
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void atTheLimitsOfSize(TestKernel kernel) {
        String step = "r0 += 1\n";
        String branch = "call bpf_get_prandom_u32\nif r0 == 0x1 goto pc+0\n";
        String text = ".program jumps_over_16_bits socket\nr0 = 0\nif r0 != 0x0 goto pc+1\ngotol end\n"
                + step.repeat(40_000) + "end:\nexit\n"
                + ".program too_many_branches socket\n" + branch.repeat(8_200) + "exit\n";
        Map<String, String> expected =
                Map.of("jumps_over_16_bits", Area.ACCEPTED, "too_many_branches", "8193 jumps is too complex");
        hold(kernel, assemble(text), 0, 0, expected);
    }

    @KernelTest(VM_6_18)
    void overTheInstructionBudget(TestKernel kernel) {
        String text = "r0 = 0\nagain:\n" + "r0 += 1\n".repeat(2_000) + "goto again\n";
        hold(kernel, assemble(text), 0, 0, Map.of("main", "E2BIG"));
    }

    private static ObjectSpec assemble(String text) {
        return Assemblies.toSpec("limits.s", Assembler.assemble(text));
    }

    private static void hold(TestKernel kernel, ObjectSpec object, int level, int flags, Map<String, String> on618) {
        Trial trial = new Trial(kernel.loader(), Loader.on(kernel.model()), level, flags);
        List<String> faults = trial.faults(object, kernel.toString().equals(VM_6_18) ? on618 : Map.of());
        assertThat(String.join("\n", faults))
                .as("%s on %s", object.name(), kernel)
                .isEmpty();
    }
}
