package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.Event;
import dev.bpftwin.host.RingBuffer;
import dev.bpftwin.host.UserRingBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BufferContractTest extends Contract {
    private BpfObject object;
    private RingBuffer ring;

    @BeforeEach
    void loadObject() {
        object = load();
        ring = object.map("ring").ringBuffer();
    }

    private void emit(int count) {
        object.program("emit").testRun(PACKET.repeated(count));
    }

    @Test
    void eventsComeInOrderAcrossWraps() throws InterruptedException {
        List<Long> numbers = new ArrayList<>();
        assertThat(ring.poll(Duration.ofMillis(1), event -> numbers.add(-1L))).isZero();
        for (int round = 0; round < 10; round++) {
            emit(70);
            int count = ring.poll(Duration.ofSeconds(30), event -> {
                assertThat(event.toBytes()).hasSize(13);
                assertThat(event.getString(8, 100)).isEqualTo("ring");
                numbers.add(event.getLong(0));
            });
            assertThat(count).isEqualTo(70);
        }
        assertThat(numbers).isEqualTo(LongStream.range(0, 700).boxed().toList());
    }

    @Test
    void theProgramCountsWhatDoesNotFit() {
        emit(5_000);
        int kept = ring.consume(event -> {});
        assertThat(object.variable("dropped").getLong()).isPositive().isEqualTo(5_000 - kept);
    }

    @Test
    void aFailingHandlerLosesOnlyItsEvent() {
        emit(3);
        assertThatThrownBy(() -> ring.consume(event -> event.getLong(6))).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatIllegalStateException().isThrownBy(() -> ring.consume(event -> ring.consume(inner -> {})));
        List<Long> numbers = new ArrayList<>();
        ring.consume(event -> numbers.add(event.getLong(0)));
        assertThat(numbers).containsExactly(2L);
    }

    @Test
    void aHandlerMayCloseEverythingAndAKeptEventIsDead() {
        emit(2);
        List<Event> kept = new ArrayList<>();
        int count = ring.consume(event -> {
            bpf.close();
            assertThat(event.getLong(0)).isEqualTo(kept.size());
            kept.add(event);
        });
        assertThat(count).isEqualTo(2);
        assertThatIllegalStateException().isThrownBy(() -> kept.get(0).getLong(0));
        assertThatIllegalStateException().isThrownBy(() -> ring.consume(event -> {}));
    }

    @Test
    void aWaitingReaderGetsEventsAndEndsWithTheClose() throws Exception {
        BlockingQueue<Long> numbers = new LinkedBlockingQueue<>();
        FutureTask<String> reader = new FutureTask<>(() -> {
            ring.run(event -> numbers.add(event.getLong(0)));
            return "returned";
        });
        new Thread(reader).start();
        for (long number = 0; number < 3; number++) {
            emit(1);
            assertThat(numbers.poll(1, TimeUnit.MINUTES)).isEqualTo(number);
        }
        object.close();
        assertThat(reader.get(1, TimeUnit.MINUTES)).isEqualTo("returned");
    }

    @Test
    void anInterruptEndsTheWait() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> ring.poll(Duration.ofSeconds(Long.MAX_VALUE), event -> {}))
                .isInstanceOf(InterruptedException.class);
    }

    @Test
    void aUserRingBufferFeedsAProgramAndCountsLosses() {
        UserRingBuffer inbox = object.map("inbox").userRingBuffer();
        long sum = 0;
        int count = 0;
        for (int round = 1; round <= 3; round++) {
            while (inbox.offer(ints(count, 0, 0))) {
                sum += count++;
            }
            assertThat(inbox.lost()).isEqualTo(round);
            object.program("drain_inbox").testRun(PACKET);
        }
        assertThat(object.variable("received_count").getLong()).isPositive().isEqualTo(count);
        assertThat(object.variable("received").getLong()).isEqualTo(sum);
        assertThatIllegalArgumentException().isThrownBy(() -> inbox.offer(new byte[1 << 16]));
        inbox.close();
        assertThatIllegalStateException().isThrownBy(() -> inbox.offer(new byte[8]));
    }
}
