package dev.bpftwin.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.bridge.MapInfo;
import dev.bpftwin.bridge.ProgramInfo;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every way of reaching this machine's kernel must do. */
abstract class MachineContract {
    static final Instruction EXIT = new Instruction(0x95, 0, 0, 0, 0);
    private static final MapCreate ARRAY = MapCreate.builder(MapType.ARRAY.number())
            .name("a_name_that_is_too_long")
            .keySize(4)
            .valueSize(4)
            .maxEntries(1)
            .build();

    Machine machine;
    MachineKernel kernel;

    abstract Machine connect() throws Exception;

    @BeforeEach
    void open() throws Exception {
        assumeTrue(HostAccess.capabilities(HostFiles::read).contains(Capability.SYS_ADMIN), "needs root on Linux");
        try {
            machine = connect();
            kernel = new MachineKernel(machine, null).requireAccess();
        } catch (KernelUnavailableException e) {
            abort(e.getMessage());
        }
    }

    @AfterEach
    void close() {
        if (kernel != null) {
            kernel.close();
        }
    }

    static Instruction set(int register, int value) {
        return new Instruction(0xb7, register, 0, 0, value);
    }

    static ProgramLoad.Builder program(Instruction... instructions) {
        return ProgramLoad.builder(ProgramType.SCHED_CLS, List.of(instructions));
    }

    /** The verifier follows each of the rounds. */
    static ProgramLoad.Builder loop(int rounds) {
        return program(set(0, 0), new Instruction(0x07, 0, 0, 0, 1), new Instruction(0xa5, 0, 0, -2, rounds), EXIT);
    }

    @Test
    void rejectionHasItsErrnoAndLog() {
        Outcome outcome =
                kernel.loadProgram(program(EXIT).log(LogRequest.level(1)).build());
        assertThat(outcome.errno()).isEqualTo(Errno.EACCES);
        assertThat(outcome.log().text()).contains("R0 !read_ok");
    }

    @Test
    void btfRejectionHasItsLog() {
        byte[] header = new byte[24];
        header[4] = 24;
        Outcome outcome = kernel.loadBtf(header, LogRequest.level(1));
        assertThat(outcome.errno()).isEqualTo(Errno.EINVAL);
        assertThat(outcome.log().text()).contains("Invalid magic");
    }

    @Test
    void programSeesWhatWasWrittenToItsMap() {
        Descriptor map = kernel.createMap(ARRAY).descriptor();
        kernel.updateElement(map, new byte[4], new byte[] {42, 0, 0, 0}, 0);
        Instruction valueAddress = new Instruction(0x18, 1, 2, 0, map.number());
        Instruction readValue = new Instruction(0x61, 0, 1, 0, 0);
        Descriptor program = kernel.loadProgram(program(valueAddress, new Instruction(0, 0, 0, 0, 0), readValue, EXIT)
                        .name("reader")
                        .build())
                .descriptor();

        assertThat(kernel.testRun(program, TestRun.of(new byte[64]).repeated(3)).returnValue())
                .isEqualTo(42);
        ProgramInfo info = kernel.programInfo(program);
        assertThat(info.name()).isEqualTo("reader");
        assertThat(info.translatedBytes()).isEqualTo(4 * Instruction.BYTES);
        MapInfo described = kernel.mapInfo(map);
        assertThat(described).isEqualTo(new MapInfo(ARRAY.type(), described.id(), "a_name_that_is_", 4, 4, 1, 0));
    }

    @Test
    void runReturnsThePacketAndTheContext() {
        int mark = 8;
        Descriptor program = kernel.loadProgram(program(set(0, 7), new Instruction(0x63, 1, 0, mark, 0), EXIT)
                        .build())
                .descriptor();
        byte[] packet = new byte[64];
        packet[63] = 9;
        TestRun.Result result = kernel.testRun(program, TestRun.of(packet).withContext(new byte[16]));
        assertThat(result.packet()).isEqualTo(packet);
        assertThat(result.context()[mark]).isEqualTo((byte) 7);
    }

    @Test
    void frozenMapAndShortValueAreRefused() {
        Descriptor map = kernel.createMap(ARRAY).descriptor();
        assertThatThrownBy(() -> kernel.updateElement(map, new byte[4], new byte[3], 0))
                .hasMessageContaining("shorter");
        kernel.freeze(map);
        assertThatThrownBy(() -> kernel.updateElement(map, new byte[4], new byte[4], 0))
                .isInstanceOfSatisfying(
                        BpfException.class, e -> assertThat(e.errno()).isEqualTo(Errno.EPERM));
    }

    @Test
    void wholeLogIsRetriedAtItsTrueSize() {
        ProgramLoad load = loop(100).build();
        LoggedCall call = LoggedCall.perform(
                machine, () -> Calls.loadProgram(load), LoggedCall.Fields.PROGRAM, LogRequest.level(2), 128);
        assertThat(call.result()).isPositive();
        machine.closeDescriptor(call.result());
        assertThat(call.log().text()).startsWith("func#0").contains("processed 202 insns");
    }

    @Test
    void closedDescriptorsAreReleasedAndUnusable() {
        Descriptor first = kernel.createMap(ARRAY).descriptor();
        int number = first.number();
        first.close();
        first.close();
        assertThatIllegalStateException().isThrownBy(() -> kernel.freeze(first));
        for (int i = 0; i < 500; i++) {
            kernel.createMap(ARRAY).close();
        }
        Descriptor last = kernel.createMap(ARRAY).descriptor();
        assertThat(last.number()).isLessThan(number + 100);
        kernel.close();
        assertThatIllegalStateException().isThrownBy(last::number);
        assertThatIllegalStateException().isThrownBy(() -> kernel.createMap(ARRAY));
    }

    @Test
    void anotherKernelsDescriptorIsRefused() throws Exception {
        try (MachineKernel other = new MachineKernel(connect(), null)) {
            Descriptor foreign = other.createMap(ARRAY).descriptor();
            assertThatIllegalArgumentException().isThrownBy(() -> kernel.freeze(foreign));
        }
    }

    @Test
    void threadsGetTheirOwnLogs() {
        IntStream.range(0, 200).parallel().forEach(i -> {
            try (Outcome outcome = kernel.loadProgram(
                    program(set(0, i), EXIT).log(LogRequest.level(2)).build())) {
                assertThat(outcome.verdict()).isEqualTo(Verdict.ACCEPTED);
                assertThat(outcome.log().text()).containsPattern("r0 = " + i + "\\b");
            }
        });
    }

    @Test
    void factsAreThoseOfThisMachine() {
        assertThat(kernel.facts().release()).isEqualTo(System.getProperty("os.version"));
        assertThat(kernel.facts().possibleCpus())
                .isGreaterThanOrEqualTo(Runtime.getRuntime().availableProcessors());
        assertThat(machine.readFile("/no/such/file")).isEmpty();
    }
}
