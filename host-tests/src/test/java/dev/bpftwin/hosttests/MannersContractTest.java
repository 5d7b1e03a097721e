package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.host.BadProgramException;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.BpfProgram;
import dev.bpftwin.host.Support;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.host.Variable;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ObjectSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class MannersContractTest extends Contract {
    @Test
    void closingTheKernelClosesAllThatCameFromIt() {
        spec();
        int before = descriptors();
        BpfObject object = load();
        BpfMap map = object.map("table");
        BpfProgram program = object.program("emit");
        Variable variable = object.variable("next");
        variable.setLong(1);
        map.update(1, 1);
        assertThat(descriptors()).isGreaterThan(before);
        bpf.close();
        assertThat(descriptors()).isEqualTo(before);

        List<Runnable> uses = List.of(
                () -> map.lookup(1),
                () -> map.forEach((key, value) -> {}),
                () -> program.testRun(PACKET),
                variable::getLong,
                () -> object.map("runs"),
                this::load,
                () -> bpf.supports(MapType.HASH));
        uses.forEach(
                use -> assertThatIllegalStateException().isThrownBy(use::run).withMessageEndingWith("is closed"));
    }

    @Test
    void aCloseUnderOtherThreadsNeverReachesTheNextMap() throws Exception {
        for (int round = 0; round < 10; round++) {
            BpfMap map = create(MapType.ARRAY, 4, 8, 4);
            CountDownLatch running = new CountDownLatch(4);
            List<FutureTask<Throwable>> workers = new ArrayList<>();
            for (int key = 0; key < 4; key++) {
                int own = key;
                workers.add(new FutureTask<>(() -> hammer(map, own, running)));
                new Thread(workers.get(key)).start();
            }
            assertThat(running.await(1, TimeUnit.MINUTES)).isTrue();
            map.close();
            // It gets the number that was just freed.
            try (BpfMap next = create(MapType.ARRAY, 4, 8, 4)) {
                for (FutureTask<Throwable> worker : workers) {
                    assertThat(worker.get(1, TimeUnit.MINUTES)).hasMessage("map sample is closed");
                }
                next.forEach((key, value) -> assertThat(value).containsOnly(0));
            }
        }
    }

    private static Throwable hammer(BpfMap map, int key, CountDownLatch running) {
        try {
            for (long value = 1; ; value++) {
                map.update(key, value);
                assertThat(map.lookup(key)).hasValue(value);
                if (value == 1) {
                    running.countDown();
                }
            }
        } catch (IllegalStateException e) {
            return e;
        }
    }

    @Test
    void aWrongProgramIsToldFromAnOldKernelAndLeavesNothing() {
        ObjectSpec spec = spec();
        assertThatThrownBy(() -> bpf.load(including(spec, "homeless")))
                .isInstanceOf(UnsupportedException.class)
                .hasMessageContaining("no function no_such_function");
        // Counted after the first, which has this Bpf read the kernel's types.
        int before = descriptors();
        assertThatThrownBy(() -> bpf.load(including(spec, "unchecked")))
                .hasMessageContaining("contract.o: unchecked: R0 invalid mem access")
                .isInstanceOfSatisfying(
                        BadProgramException.class, e -> assertThat(e.log()).contains("processed"));
        assertThatThrownBy(() -> bpf.load(including(spec, "from_the_future"))).isInstanceOf(UnsupportedException.class);

        MapSpec table = spec.map("table").orElseThrow();
        MapCreate empty = table.definition().toBuilder().maxEntries(0).build();
        MapCreate unknown = MapCreate.builder(999).build();
        assertThatThrownBy(() -> bpf.load(spec.withMap(table.withDefinition(empty))))
                .isInstanceOf(BadProgramException.class);
        assertThatThrownBy(() -> bpf.load(spec.withMap(table.withDefinition(unknown))))
                .isInstanceOf(UnsupportedException.class);
        assertThatThrownBy(() -> bpf.createMap(unknown)).isInstanceOf(UnsupportedException.class);
        assertThat(descriptors()).isEqualTo(before);
    }

    private static ObjectSpec including(ObjectSpec spec, String program) {
        return spec.withProgram(spec.program(program).orElseThrow().withAutoload(true));
    }

    @Test
    void probesAnswerYesNoOrUnknown() {
        assertThat(bpf.backend()).isEqualTo(backend);
        assertThat(bpf.supports(ProgramType.XDP)).isEqualTo(Support.YES);
        assertThat(bpf.supports(ProgramType.UNSPEC)).isEqualTo(Support.NO);
        assertThat(bpf.supports(MapType.RINGBUF)).isEqualTo(Support.YES);
        assertThat(bpf.supports(MapType.UNSPEC)).isEqualTo(Support.NO);
        assertThat(bpf.supports(ProgramType.XDP, Helper.MAP_LOOKUP_ELEM)).isEqualTo(Support.YES);
        assertThat(bpf.supports(ProgramType.XDP, Helper.SKB_STORE_BYTES)).isEqualTo(Support.NO);
        assertThat(bpf.supports(ProgramType.STRUCT_OPS, Helper.MAP_LOOKUP_ELEM)).isEqualTo(Support.UNKNOWN);
    }
}
