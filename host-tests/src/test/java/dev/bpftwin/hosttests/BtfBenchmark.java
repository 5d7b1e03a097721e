package dev.bpftwin.hosttests;

import com.sun.jna.Library;
import com.sun.jna.Native;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time to open this kernel's BTF and find one struct. {@code scripts/benchmark-host.sh} runs it. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgsAppend = {"--enable-native-access=ALL-UNNAMED", "-Xms256m", "-Xmx256m"})
@State(Scope.Thread)
public class BtfBenchmark {
    private static final Path IN_SYSFS = Path.of("/sys/kernel/btf/vmlinux");

    /** Sysfs gives a page for each read, which hides the parser. A copy in the page cache does not. */
    @Param({"sysfs", "copy"})
    public String source;

    /** The first is among a kernel's first types, and the second far down. */
    @Param({"task_struct", "tcp_sock"})
    public String struct;

    private Path file;
    private InC peer;

    /** The function of {@code libbpf_peer.c}. */
    public interface InC extends Library {
        int find(String file, String struct);
    }

    @Setup
    public void prepare() throws IOException {
        Path folder = Path.of(System.getProperty("benchmark.files")).toAbsolutePath();
        peer = Native.load(folder.resolve("libbpf_peer.so").toString(), InC.class);
        file = source.equals("sysfs")
                ? IN_SYSFS
                : Files.copy(IN_SYSFS, folder.resolve("vmlinux.btf"), StandardCopyOption.REPLACE_EXISTING);
        if (libbpf() != bpftwin()) {
            throw new IllegalStateException("libbpf found " + libbpf() + ", and bpftwin " + bpftwin());
        }
    }

    @Benchmark
    public int libbpf() {
        return peer.find(file.toString(), struct);
    }

    @Benchmark
    public int bpftwin() throws IOException {
        return Btf.parse(Files.readAllBytes(file)).find(struct, BtfKind.STRUCT).orElseThrow();
    }
}
