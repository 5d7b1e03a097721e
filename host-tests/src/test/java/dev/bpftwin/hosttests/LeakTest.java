package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.host.BadProgramException;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Preset;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Loads and closes from eight threads, in a JVM whose heap is all resident, so that any growth is native. */
public class LeakTest {
    private static final int THREADS = 8;
    private static final int WARM_UP = 2_000;
    private static final int CYCLES = Integer.getInteger("leak.cycles", 10_000);
    /** For the JIT compiler and malloc. A page for each cycle would be five times as much in the shortest run. */
    private static final long SLACK_KIB = 8 << 10;

    @Test
    void cyclesLeaveDescriptorsAndMemoryAsTheyWere() {
        Tools.requireRoot();
        String output = Tools.run(
                Tools.CURRENT_JDK.resolve("bin/java"),
                List.of("-Xms96m", "-Xmx96m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                List.of(Tools.NATIVE_ACCESS, "-Dleak.cycles=" + CYCLES, "-cp", Tools.join(Tools.classPath())),
                LeakTest.class.getName(),
                Tools.object("cycle"));
        System.out.print(output);
        List<long[]> samples = Pattern.compile("(\\d+) failed: (\\d+) descriptors, (\\d+) BPF mappings, (\\d+) KiB")
                .matcher(output)
                .results()
                .map(found -> new long[] {
                    Long.parseLong(found.group(1)),
                    Long.parseLong(found.group(2)),
                    Long.parseLong(found.group(3)),
                    Long.parseLong(found.group(4))
                })
                .toList();
        long[] first = samples.get(0);
        long[] last = samples.get(samples.size() - 1);
        assertThat(last[0]).as("failed loads").isEqualTo(CYCLES / 4);
        assertThat(last[1]).as("descriptors").isEqualTo(first[1]);
        assertThat(last[2]).as("mappings").isZero();
        assertThat(last[3]).as("resident KiB").isLessThan(first[3] + SLACK_KIB);
    }

    public static void main(String[] arguments) throws Exception {
        ObjectSpec good = ObjectSpec.read(Path.of(arguments[0]));
        ObjectSpec bad = good.withPresets(List.of(Preset.parse("broken = 1")));
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (Bpf shared = Bpf.open()) {
            run(threads, shared, good, bad, WARM_UP);
            int failed = 0;
            report(0, failed);
            for (int part = 1; part <= 5; part++) {
                failed += run(threads, shared, good, bad, CYCLES / 5);
                report(part * (CYCLES / 5), failed);
            }
        } finally {
            threads.shutdown();
        }
    }

    /** Every fourth load fails half-way, and one in 25 has a {@link Bpf} of its own. Returns how many failed. */
    private static int run(ExecutorService threads, Bpf shared, ObjectSpec good, ObjectSpec bad, int cycles)
            throws Exception {
        AtomicInteger next = new AtomicInteger();
        Callable<Integer> worker = () -> {
            int failed = 0;
            for (int cycle = next.getAndIncrement(); cycle < cycles; cycle = next.getAndIncrement()) {
                try (Bpf own = cycle % 25 == 0 ? Bpf.open() : null;
                        BpfObject object = (own == null ? shared : own).load(cycle % 4 == 0 ? bad : good)) {
                    object.map("table").update(0, cycle);
                    object.map("ring").ringBuffer().consume(event -> {});
                    object.variable("seen").setLong(cycle);
                } catch (BadProgramException expected) {
                    failed++;
                }
            }
            return failed;
        };
        int failed = 0;
        for (Future<Integer> result : threads.invokeAll(Collections.nCopies(THREADS, worker))) {
            failed += result.get();
        }
        return failed;
    }

    private static void report(int cycles, int failed) throws IOException {
        long mappings = Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains("bpf-map"))
                .count();
        Matcher resident = Pattern.compile("VmRSS:\\s*(\\d+)").matcher(Files.readString(Path.of("/proc/self/status")));
        System.out.println(cycles + " cycles, " + failed + " failed: " + new File("/proc/self/fd").list().length
                + " descriptors, " + mappings + " BPF mappings, " + (resident.find() ? resident.group(1) : "?")
                + " KiB resident");
    }
}
