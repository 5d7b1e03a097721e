package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.host.Bpf;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AllocationTest {
    /** The JVM allocates while it links and compiles, so this looks for one round with no byte at all. */
    @ParameterizedTest
    @EnumSource(names = {"FFM", "JNI"})
    void lookupsAndEventsAllocateNothing(NativeBackend backend) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Bpf bpf = Tools.open(backend)) {
            Workload workload = new Workload.InJava(bpf, Tools.object("benchmark"));
            long allocated = -1;
            for (int round = 0; round < 1_000 && allocated != 0; round++) {
                workload.fill(round % 2 == 0);
                long before = threads.getCurrentThreadAllocatedBytes();
                long sum = workload.lookups(Workload.LOOKUPS) + workload.drain();
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
                assertThat(sum).isEqualTo(Workload.LOOKUP_SUM + Workload.EVENT_SUM);
            }
            assertThat(allocated).isZero();
        }
    }
}
