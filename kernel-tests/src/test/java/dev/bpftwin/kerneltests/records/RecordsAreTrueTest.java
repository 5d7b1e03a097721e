package dev.bpftwin.kerneltests.records;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.junit.KernelExtension;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.SharedKernels;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.records.KernelRecord;
import dev.bpftwin.records.RecordedFacts;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** Boots some of the recorded kernels, and asks them everything again. The model takes no part. */
class RecordsAreTrueTest {
    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void theLayoutsAndConfigAreTheKernels(TestKernel vm) {
        assertThat(recordOf(vm.toString()).facts().lines())
                .containsExactlyElementsOf(
                        RecordedFacts.measure(vm.kernel().facts()).lines());
    }

    @TestFactory
    @ExtendWith(KernelExtension.class)
    Stream<DynamicTest> theAnswersAreTheKernels(SharedKernels kernels) {
        return Stream.of(VM_6_1, VM_6_12, VM_6_18).flatMap(target -> {
            KernelRecord record = recordOf(target);
            return record.cases().stream()
                    .map(each -> dynamicTest(each + " on " + target, () -> {
                        Kernel kernel = kernels.get(target, RecordCommand.options(each.caller()))
                                .kernel();
                        assertThat(record.differences(each, kernel).stream().limit(3))
                                .as("%s on %s", each, target)
                                .isEmpty();
                    }));
        });
    }

    private static KernelRecord recordOf(String target) {
        return KernelRecord.all().stream()
                .filter(record -> target.equals("vm:" + record.image()))
                .findAny()
                .orElseThrow(() -> new AssertionError("there is no record of " + target));
    }
}
