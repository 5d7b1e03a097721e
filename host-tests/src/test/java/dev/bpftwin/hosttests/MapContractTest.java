package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.host.BadProgramException;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.Variable;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.LoadOptions;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MapContractTest extends Contract {
    private static final byte[] NO_KEY = {};

    @Test
    void elementsAreSetFoundAndDeleted() {
        BpfMap map = create(MapType.HASH, 4, 8, 2);
        assertThat(map.lookup(ints(1))).isEmpty();
        assertThat(map.replace(ints(1), ints(1, 1))).isFalse();
        assertThat(map.insert(ints(1), ints(2, 3))).isTrue();
        assertThat(map.insert(ints(1), ints(4, 5))).isFalse();
        assertThat(map.lookup(ints(1))).contains(ints(2, 3));
        map.update(2, -7);
        assertThat(map.lookup(2)).hasValue(-7);
        assertThatThrownBy(() -> map.update(3, 3))
                .isInstanceOfSatisfying(
                        BpfException.class, e -> assertThat(e.errno()).isEqualTo(Errno.E2BIG))
                .hasMessageContaining("map sample");

        byte[] value = new byte[8];
        assertThat(map.lookupAndDelete(ints(1), value)).isTrue();
        assertThat(value).isEqualTo(ints(2, 3));
        byte[] key = new byte[4];
        assertThat(map.nextKey(null, key)).isTrue();
        assertThat(key).isEqualTo(ints(2));
        assertThat(map.nextKey(key, key)).isFalse();
        assertThat(map.delete(ints(2))).isTrue();
        assertThat(map.delete(ints(2))).isFalse();
    }

    @Test
    void wrongSizesNeverReachTheKernel() {
        BpfMap map = create(MapType.HASH, 4, 8, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> map.lookup(new byte[3]))
                .withMessage("a key of map sample has 4 bytes, not 3");
        assertThatIllegalArgumentException().isThrownBy(() -> map.lookup(ints(1), new byte[4]));
        assertThatIllegalArgumentException().isThrownBy(() -> map.update(1L << 32, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> map.updateAll(ints(1, 2), ints(1, 2)));
        assertThatIllegalArgumentException().isThrownBy(() -> map.deleteAll(new byte[5]));
        assertThatIllegalArgumentException().isThrownBy(map::ringBuffer);
    }

    @Test
    void batchesSpanSeveralCalls() {
        int[] numbers = IntStream.range(0, 10_000).toArray();
        BpfMap map = create(MapType.HASH, 4, 4, numbers.length);
        map.updateAll(ints(numbers), ints(IntStream.of(numbers).map(n -> -n).toArray()));
        assertThat(contents(map)).hasSize(numbers.length).containsEntry(9_999, -9_999);
        assertThat(map.deleteAll(ints(1, -5, 2, 1))).isEqualTo(2);

        Map<Integer, Integer> drained = new HashMap<>();
        map.drain((key, value) -> drained.put(view(key).getInt(), view(value).getInt()));
        assertThat(drained).hasSize(numbers.length - 2).containsEntry(3, -3);
        assertThat(contents(map)).isEmpty();
    }

    @Test
    void aBucketMayBeLargerThanABatch() {
        BpfMap map = create(MapType.HASH, 4, 40_000, 64);
        IntStream.range(0, 64).forEach(key -> map.update(ints(key), new byte[40_000]));
        assertThat(contents(map)).hasSize(64);
    }

    @Test
    void typesWithoutBatchesGoOneByOne() {
        BpfMap trie = bpf.createMap(definition(MapType.LPM_TRIE, 8, 4, 4)
                .flags(MapCreate.NO_PREALLOC)
                .build());
        trie.updateAll(ints(8, 10, 16, 11), ints(1, 2));
        Map<Integer, Integer> drained = new HashMap<>();
        trie.drain((key, value) -> drained.put(view(key).getInt(), view(value).getInt()));
        assertThat(drained).isEqualTo(Map.of(8, 1, 16, 2));
        assertThat(contents(trie)).isEmpty();
    }

    @Test
    void queuesAndFiltersHaveNoKey() {
        BpfMap queue = create(MapType.QUEUE, 0, 4, 4);
        queue.update(NO_KEY, ints(1));
        queue.update(NO_KEY, ints(2));
        byte[] value = new byte[4];
        assertThat(queue.lookupAndDelete(NO_KEY, value)).isTrue();
        assertThat(value).isEqualTo(ints(1));
        assertThat(queue.lookup(NO_KEY)).contains(ints(2));

        BpfMap filter = create(MapType.BLOOM_FILTER, 0, 4, 10_000);
        filter.update(NO_KEY, ints(5));
        assertThat(filter.lookup(NO_KEY, ints(6))).isFalse();
        assertThat(filter.lookup(NO_KEY, ints(5))).isTrue();
    }

    @Test
    void aQueueAndAStackAreDrainedInTheirOrder() {
        Map.of(MapType.QUEUE, List.of(1, 2, 3), MapType.STACK, List.of(3, 2, 1)).forEach((type, order) -> {
            BpfMap map = create(type, 0, 4, 4);
            IntStream.of(1, 2, 3).forEach(value -> map.update(NO_KEY, ints(value)));
            List<Integer> drained = new ArrayList<>();
            map.drain((key, value) -> drained.add(view(value).getInt()));
            assertThat(drained).isEqualTo(order);
            assertThat(map.lookup(NO_KEY)).isEmpty();
        });
    }

    @Test
    void aMapWithoutANameGoesByItsType() {
        assertThatThrownBy(() ->
                        bpf.createMap(MapCreate.builder(MapType.HASH.number()).build()))
                .hasMessageStartingWith("cannot create the unnamed HASH map: EINVAL");
    }

    @Test
    void perCpuValuesAreSplitAndSummed() {
        BpfObject object = load();
        object.program("read_table").testRun(PACKET.repeated(5));
        BpfMap runs = object.map("runs");
        int cpus = bpf.facts().possibleCpus();
        assertThat(runs.lookup(0)).hasValue(5);
        assertThat(runs.valueBytes()).isEqualTo(8 * cpus);

        runs.update(ints(0), ints(IntStream.range(0, 2 * cpus).toArray()));
        List<byte[]> values = runs.lookupPerCpu(ints(0));
        assertThat(values).hasSize(cpus).last().isEqualTo(ints(2 * (cpus - 1)));
        assertThat(runs.lookupPerCpu(ints(1))).isEmpty();
    }

    @Test
    void aFrozenMapRefusesWrites() {
        BpfMap map = create(MapType.ARRAY, 4, 4, 1);
        map.freeze();
        assertThatThrownBy(() -> map.update(0, 1)).isInstanceOf(NotPermittedException.class);
    }

    @Test
    void variablesAreTheProgramsOwn() {
        BpfObject object = load();
        Variable label = object.variable("label");
        assertThat(label.get()).asString(StandardCharsets.UTF_8).isEqualTo("hello\0");
        label.set("jelly\0".getBytes(StandardCharsets.UTF_8));
        assertThat(object.program("mark_packet").testRun(PACKET).packet()).startsWith('j');
        assertThat(object.variable("port").getLong()).isEqualTo(80);
        assertThat(object.variable("step").getLong()).isEqualTo(1);

        assertThatThrownBy(() -> object.variable("step").setLong(2)).isInstanceOf(UnsupportedOperationException.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> object.variable("port").setLong(1 << 16));
        assertThatIllegalArgumentException().isThrownBy(() -> object.variable("absent"));
    }

    @Test
    void testRunTakesAContext() {
        BpfObject object = load();
        object.map("table").update(9, 1234);
        object.variable("port").setLong(443);
        var result = object.program("read_table").testRun(PACKET.withContext(ints(0, 0, 9)));
        assertThat(result.returnValue()).isEqualTo(1234);
        assertThat(view(result.context()).getInt(8)).isEqualTo(443);
    }

    @Test
    void aProgramArrayTakesAnOptionalProgram() {
        BpfObject object = load();
        assertThat(object.program("jump").testRun(PACKET).returnValue()).isEqualTo(1);
        object.map("jumps").update(ints(0), object.program("optional"));
        assertThat(object.program("jump").testRun(PACKET).returnValue()).isEqualTo(77);
        assertThat(contents(object.map("jumps")))
                .isEqualTo(Map.of(0, object.program("optional").id()));
    }

    @Test
    void objectsShareAMap() {
        BpfObject object;
        try (BpfMap shared = create(MapType.HASH, 4, 8, 8)) {
            shared.update(0, 99);
            object = bpf.load(spec(), LoadOptions.DEFAULT, Map.of("table", shared));
        }
        assertThat(object.program("read_table").testRun(PACKET).returnValue()).isEqualTo(99);
        assertThat(object.map("table").lookup(0)).hasValue(99);

        Map<String, BpfMap> narrow = Map.of("table", create(MapType.HASH, 4, 4, 8));
        assertThatThrownBy(() -> bpf.load(spec(), LoadOptions.DEFAULT, narrow))
                .isInstanceOf(BadProgramException.class)
                .hasMessageContaining("type HASH with keys of 4 bytes and values of 8");
    }

    private static Map<Integer, Integer> contents(BpfMap map) {
        Map<Integer, Integer> contents = new HashMap<>();
        map.forEach((key, value) -> assertThat(
                        contents.put(view(key).getInt(), view(value).getInt()))
                .isNull());
        return contents;
    }
}
