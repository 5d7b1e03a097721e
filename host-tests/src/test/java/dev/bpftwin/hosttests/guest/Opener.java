package dev.bpftwin.hosttests.guest;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import java.util.function.Supplier;

/** Uses a map through each back end that is named, or else the automatic one, and says how that went. */
public final class Opener {
    private Opener() {}

    public static void main(String[] backends) {
        if (backends.length == 0) {
            use(Bpf::open);
        }
        for (String backend : backends) {
            use(() -> Bpf.open(NativeBackend.valueOf(backend)));
        }
    }

    private static void use(Supplier<Bpf> source) {
        int threads = Thread.getAllStackTraces().size();
        try (Bpf bpf = source.get()) {
            BpfMap map = bpf.createMap(MapCreate.builder(MapType.ARRAY.number())
                    .keySize(4)
                    .valueSize(4)
                    .maxEntries(1)
                    .build());
            map.update(0, 5);
            Cases.expect(5L, map.lookup(0).orElseThrow());
            System.out.println(
                    bpf.backend() + ", " + (Thread.getAllStackTraces().size() - threads) + " new threads");
        } catch (UnsupportedException e) {
            System.out.println(e.getMessage());
        }
    }
}
