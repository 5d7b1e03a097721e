package dev.bpftwin.verifier.internal.profile;

import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.Verifier;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.search.Counters;
import dev.bpftwin.verifier.internal.syscall.MapCreation;
import dev.bpftwin.verifier.internal.syscall.ProgramAdmission;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The rules follow the profile's architecture, and not x86-64. */
class ArchitectureTest {
    private static final Profile MADE_UP = V6_18.with(new Architecture(
            "made up", 65536, new Architecture.Struct("user_regs", 272), 336, List.of("__made_sys_"), Map.of()));

    private static String log(Profile kernel, ProgramType type, String source) {
        ProgramLoad request =
                ProgramLoad.builder(type, Assembler.instructions(source)).build();
        LogBuffer log = new LogBuffer(kernel, new KernelDialect(kernel), LogRequest.level(LogRequest.STATISTICS));
        log.open();
        try {
            Verifier.verify(
                    ProgramAdmission.admit(kernel, request, new DescriptorTable(kernel)),
                    log,
                    new Counters(Counters.INSTRUCTION_LIMIT));
        } catch (Rejected rejected) {
            return rejected.rejection().message();
        }
        return log.toLog().text();
    }

    private static boolean reads(Profile kernel, ProgramType type, int offset) {
        return !log(kernel, type, "r0 = *(u64 *)(r1 + " + offset + ")\nexit").startsWith("invalid bpf_context access");
    }

    private static void createRingBuffer(Profile kernel, int bytes) {
        MapCreation.create(
                kernel,
                MapCreate.builder(MapType.RINGBUF.number()).maxEntries(bytes).build(),
                new DescriptorTable(kernel));
    }

    @Test
    void aProbeSeesTheArchitecturesRegisters() {
        assertThat(reads(V6_18, ProgramType.KPROBE, 160)).isTrue();
        assertThat(reads(V6_18, ProgramType.KPROBE, 168)).isFalse();
        assertThat(reads(MADE_UP, ProgramType.KPROBE, 328)).isTrue();
        assertThat(reads(MADE_UP, ProgramType.KPROBE, 336)).isFalse();
    }

    @Test
    void theSampleOfAPerfEventFollowsTheUsersRegisters() {
        assertThat(reads(MADE_UP, ProgramType.PERF_EVENT, 280)).isTrue();
        assertThat(reads(MADE_UP, ProgramType.PERF_EVENT, 288)).isFalse();
    }

    @Test
    void aRingBufferHasWholePages() {
        createRingBuffer(V6_18, 4096);
        createRingBuffer(MADE_UP, 65536);
        assertThatThrownBy(() -> createRingBuffer(MADE_UP, 4096)).isInstanceOf(Refusal.class);
    }

    @Test
    void aTimedLoopNeedsBothTheJitAndTheKernel() {
        String loop = "may_goto +1\nr1 = 0\nr0 = 0\nexit";
        assertThat(log(V6_18, ProgramType.XDP, loop)).contains("stack depth 16\n");
        assertThat(log(V6_12, ProgramType.XDP, loop)).contains("stack depth 8\n");
        assertThat(log(MADE_UP, ProgramType.XDP, loop)).contains("stack depth 8\n");
    }
}
