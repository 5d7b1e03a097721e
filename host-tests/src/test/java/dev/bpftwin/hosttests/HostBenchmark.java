package dev.bpftwin.hosttests;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.host.Bpf;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one map lookup and of one ring-buffer event. {@code scripts/benchmark-host.sh} runs it. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 2, jvmArgsAppend = "--enable-native-access=ALL-UNNAMED")
public class HostBenchmark {
    @State(Scope.Thread)
    public static class Loaded {
        @Param({"libbpf", "FFM", "JNI", "JNA", "JNR"})
        public String through;

        Workload workload;

        @Setup
        public void load() {
            Path folder = Path.of(System.getProperty("benchmark.files"));
            Path object = folder.resolve("benchmark.o");
            workload = through.equals("libbpf")
                    ? Workload.inC(folder.resolve("libbpf_peer.so"), object)
                    : new Workload.InJava(Bpf.open(NativeBackend.valueOf(through)), object);
        }
    }

    /** The kernel's half is the same for all and takes longer, so it is left out of the time. */
    @State(Scope.Thread)
    public static class Filled extends Loaded {
        @Param({"equal", "mixed"})
        public String sizes;

        @Setup(Level.Invocation)
        public void fill() {
            workload.fill(sizes.equals("mixed"));
        }
    }

    @Benchmark
    @OperationsPerInvocation(Workload.LOOKUPS)
    public void lookup(Loaded loaded) {
        require(loaded.workload.lookups(Workload.LOOKUPS), Workload.LOOKUP_SUM);
    }

    @Benchmark
    @OperationsPerInvocation(Workload.EVENTS)
    public void ringBuffer(Filled filled) {
        require(filled.workload.drain(), Workload.EVENT_SUM);
    }

    private static void require(long sum, long expected) {
        if (sum != expected) {
            throw new IllegalStateException("read a sum of " + sum + " instead of " + expected);
        }
    }
}
