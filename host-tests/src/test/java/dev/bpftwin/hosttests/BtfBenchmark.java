package dev.bpftwin.hosttests;

import com.sun.jna.Library;
import com.sun.jna.Native;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The mean time to open this kernel's BTF and find one struct. {@code scripts/benchmark-host.sh btf} runs it. It takes
 * turns with libbpf call by call, because a shared machine drifts by more than the two differ.
 */
public final class BtfBenchmark {
    private static final Path IN_SYSFS = Path.of("/sys/kernel/btf/vmlinux");
    private static final int TURNS = 1000;

    /** The function of {@code libbpf_peer.c}. */
    public interface InC extends Library {
        int find(String file, String struct);
    }

    private BtfBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]).toAbsolutePath();
        InC peer = Native.load(folder.resolve("libbpf_peer.so").toString(), InC.class);
        // Sysfs gives a page for each read, which hides the parser. A copy in the page cache does not.
        Path copy = Files.copy(IN_SYSFS, folder.resolve("vmlinux.btf"));
        race(peer, copy, "task_struct");
        for (Path file : List.of(IN_SYSFS, copy)) {
            for (String struct : List.of("task_struct", "tcp_sock")) {
                System.out.println(
                        struct + " in " + (file.equals(copy) ? "a copy: " : "sysfs: ") + race(peer, file, struct));
            }
        }
    }

    private static String race(InC peer, Path file, String struct) {
        double own = 0;
        double theirs = 0;
        for (int turn = 0; turn < TURNS; turn++) {
            long start = System.nanoTime();
            int found = Btf.read(file).find(struct, BtfKind.STRUCT).orElseThrow();
            long middle = System.nanoTime();
            int expected = peer.find(file.toString(), struct);
            theirs += (System.nanoTime() - middle) / 1e6 / TURNS;
            own += (middle - start) / 1e6 / TURNS;
            if (found != expected) {
                throw new IllegalStateException("libbpf found " + expected + ", and bpftwin " + found);
            }
        }
        return String.format(Locale.ROOT, "%.2f ms, libbpf %.2f ms, ratio %.2f", own, theirs, own / theirs);
    }
}
