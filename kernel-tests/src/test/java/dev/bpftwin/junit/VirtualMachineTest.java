package dev.bpftwin.junit;

import static dev.bpftwin.junit.Fixtures.EXIT;
import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static dev.bpftwin.junit.Fixtures.loop;
import static dev.bpftwin.junit.Fixtures.orSkip;
import static dev.bpftwin.junit.Fixtures.program;
import static dev.bpftwin.junit.Fixtures.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class VirtualMachineTest {
    /** Keeps a kernel busy for seconds even under KVM, by a log of a million instructions. */
    private static final ProgramLoad SLOW =
            loop(Integer.MAX_VALUE).log(LogRequest.level(2)).build();

    private static List<ProcessHandle> qemus(ProcessHandle parent) {
        return parent.descendants()
                .filter(process -> process.info().command().orElse("").contains("qemu-system"))
                .toList();
    }

    @KernelTest({VM_6_1, VM_6_12, VM_6_18})
    void loadsAndRunsPrograms(TestKernel vm) {
        assertThat(vm.target().name()).endsWith(vm.kernel().facts().version().toString());
        vm.assertThat(Fixtures.example("xdp_filter.o")).isAccepted();
        vm.assertThat(Fixtures.example("missing_null_check.o")).isRejectedWith("map_value_or_null");
        try (Outcome outcome = vm.kernel().loadProgram(loop(5).build())) {
            TestRun.Result run = ((SyscallKernel) vm.kernel()).testRun(outcome.descriptor(), TestRun.of(new byte[64]));
            assertThat(run.returnValue()).isEqualTo(5);
        }
    }

    @KernelTest(VM_6_18)
    void messagesMayBeLargerThanTheSharedMemory(Kernel vm) {
        byte[] value = new byte[3 << 20];
        value[value.length - 1] = 77;
        MapCreate array = MapCreate.builder(MapType.ARRAY.number())
                .keySize(4)
                .valueSize(value.length)
                .maxEntries(1)
                .build();
        try (Descriptor map = vm.createMap(array).descriptor()) {
            vm.updateElement(map, new byte[4], value, 0);
            ProgramLoad readLast = program(
                            new Instruction(0x18, 1, 2, 0, map.number()),
                            new Instruction(0, 0, 0, 0, value.length - 1),
                            new Instruction(0x71, 0, 1, 0, 0),
                            EXIT)
                    .build();
            try (Descriptor program = vm.loadProgram(readLast).descriptor()) {
                assertThat(((SyscallKernel) vm)
                                .testRun(program, TestRun.of(new byte[64]))
                                .returnValue())
                        .isEqualTo(77);
            }
        }
        try (Outcome outcome =
                vm.loadProgram(loop(8000).log(LogRequest.level(2)).build())) {
            assertThat(outcome.log().bytes())
                    .hasSizeGreaterThan(1 << 20)
                    .hasSize(outcome.log().trueSize() - 1);
            assertThat(outcome.statistics().orElseThrow().instructions()).isEqualTo(16002);
        }
    }

    @KernelTest(VM_6_18)
    void twoArenasMayAskForOneAddress(Kernel vm) {
        long address = 1L << 44;
        MapCreate arena = MapCreate.builder(MapType.ARENA.number())
                .flags(MapCreate.MMAPABLE)
                .maxEntries(2)
                .extra(address)
                .build();
        try (Descriptor first = vm.createMap(arena).descriptor();
                Descriptor second = vm.createMap(arena).descriptor()) {
            vm.mapArena(first, address, 8192, 4096, new byte[] {1});
            vm.mapArena(second, address, 8192, 0, new byte[] {2});
            assertThatThrownBy(() -> vm.mapArena(second, address * 2, 8192, 0, new byte[] {3}))
                    .hasMessageContaining("EINVAL");
        }
    }

    @KernelTest(value = VM_6_12, capabilities = "none")
    void withoutCapabilitiesPointersMayNotLeak(Kernel vm) {
        try (Outcome plain = vm.loadProgram(program(set(0, 0), EXIT).build())) {
            assertThat(plain.verdict()).isEqualTo(Verdict.ACCEPTED);
        }
        Outcome leak = vm.loadProgram(program(new Instruction(0xbf, 0, 10, 0, 0), EXIT)
                .log(LogRequest.level(1))
                .build());
        assertThat(leak.errno()).isEqualTo(Errno.EACCES);
        assertThat(leak.log().text()).contains("R0 leaks addr");
    }

    @Test
    void timeoutEndsTheVm() {
        List<ProcessHandle> others = qemus(ProcessHandle.current());
        Target target = Target.parse(VM_6_1, TargetOptions.defaults().withTimeout(Duration.ofSeconds(1)));
        try (Kernel vm = orSkip(target::open)) {
            assertThatThrownBy(() -> vm.loadProgram(SLOW))
                    .hasMessageContaining("no answer within 1 s")
                    .isInstanceOfSatisfying(
                            KernelUnavailableException.class,
                            e -> assertThat(e.timedOut()).isTrue());
            assertThat(qemus(ProcessHandle.current())).containsExactlyInAnyOrderElementsOf(others);
            assertThatThrownBy(() -> vm.loadProgram(loop(1).build())).isInstanceOf(KernelUnavailableException.class);
        }
    }

    @Test
    void killedVmIsReportedAndCanBeOpenedAgain() {
        List<ProcessHandle> others = qemus(ProcessHandle.current());
        Target target = Target.parse(VM_6_1);
        try (Kernel vm = orSkip(target::open)) {
            ProcessHandle qemu = qemus(ProcessHandle.current()).stream()
                    .filter(process -> !others.contains(process))
                    .findFirst()
                    .orElseThrow();
            CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(qemu::destroy);
            assertThatThrownBy(() -> vm.loadProgram(SLOW))
                    .hasMessageContainingAll("stopped", "terminating on signal")
                    .isInstanceOfSatisfying(
                            KernelUnavailableException.class,
                            e -> assertThat(e.timedOut()).isFalse());
        }
        try (Kernel vm = target.open()) {
            assertThat(vm.loadProgram(loop(1).build()).verdict()).isEqualTo(Verdict.ACCEPTED);
        }
        assertThat(qemus(ProcessHandle.current())).containsExactlyInAnyOrderElementsOf(others);
    }

    /** Takes the shared VM only so as to be skipped where there can be none. */
    @KernelTest(VM_6_1)
    void qemuDoesNotOutliveAKilledJvm() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process jvm =
                new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Holder.class.getName()).start();
        try {
            assertThat(jvm.getInputStream().read()).isEqualTo('!');
            List<ProcessHandle> qemus = qemus(jvm.toHandle());
            assertThat(qemus).hasSize(1);
            jvm.destroyForcibly();
            assertThat(qemus.get(0).onExit()).succeedsWithin(Duration.ofSeconds(30));
        } finally {
            jvm.destroyForcibly();
        }
    }

    static final class Holder {
        private Holder() {}

        public static void main(String[] args) {
            try (Kernel vm = Target.parse(VM_6_1).open()) {
                System.out.println("!");
                vm.loadProgram(SLOW).close();
            }
        }
    }
}
