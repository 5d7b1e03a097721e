package dev.bpftwin.hosttests;

import com.sun.jna.Library;
import com.sun.jna.Native;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.BpfProgram;
import dev.bpftwin.host.Event;
import dev.bpftwin.host.RingBuffer;
import dev.bpftwin.loader.ObjectSpec;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The loops that are measured. Each returns the sum of what it read, so that a wrong loop cannot look fast. */
public interface Workload {
    int KEYS = 1024;
    int LOOKUPS = 8 * KEYS;
    int EVENTS = 32768;
    long LOOKUP_SUM = (long) LOOKUPS * (KEYS - 1) / 2;
    long EVENT_SUM = (long) EVENTS * (EVENTS - 1) / 2;

    long lookups(int count);

    int fill(boolean mixedSizes);

    long drain();

    /** The functions of {@code libbpf_peer.c}. */
    interface InC extends Workload, Library {
        int load(String object);
    }

    static Workload inC(Path library, Path object) {
        InC peer = Native.load(library.toAbsolutePath().toString(), InC.class);
        if (peer.load(object.toString()) != 0) {
            throw new IllegalStateException("libbpf cannot load " + object);
        }
        return peer;
    }

    /** The same, as a user of the library would write them. */
    final class InJava implements Workload {
        private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
        private static final VarHandle LONG =
                MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

        private final BpfMap table;
        private final BpfProgram filler;
        private final RingBuffer ring;
        private final byte[] key = new byte[Integer.BYTES];
        private final byte[] value = new byte[Long.BYTES];
        private long sum;
        private final Consumer<Event> adder = this::add;

        InJava(Bpf bpf, Path file) {
            BpfObject object = bpf.load(ObjectSpec.read(file));
            table = object.map("table");
            filler = object.program("fill");
            ring = object.map("ring").ringBuffer();
            for (int i = 0; i < KEYS; i++) {
                table.update(i, i);
            }
        }

        @Override
        public long lookups(int count) {
            long total = 0;
            for (int i = 0; i < count; i++) {
                INT.set(key, 0, i % KEYS);
                if (table.lookup(key, value)) {
                    total += (long) LONG.get(value, 0);
                }
            }
            return total;
        }

        @Override
        public int fill(boolean mixedSizes) {
            byte[] argument = {(byte) (mixedSizes ? 1 : 0), 0, 0, 0, 0, 0, 0, 0};
            return filler.testRun(TestRun.of(new byte[0]).withContext(argument)).returnValue();
        }

        private void add(Event event) {
            sum += event.getLong(0);
        }

        @Override
        public long drain() {
            sum = 0;
            ring.consume(adder);
            return sum;
        }
    }
}
