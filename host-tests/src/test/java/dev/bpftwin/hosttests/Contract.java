package dev.bpftwin.hosttests;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.hosttests.guest.Cases;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.ObjectSpec;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every back end has to do, on this machine's kernel. What attaches or pins is in {@link GuestTest}. */
@ParameterizedClass
@MethodSource("backends")
abstract class Contract {
    static final TestRun PACKET = TestRun.of(new byte[64]);

    @Parameter
    NativeBackend backend;

    Bpf bpf;

    static List<NativeBackend> backends() {
        return Cases.backendsOf(Runtime.version().feature());
    }

    @BeforeEach
    void open() {
        bpf = Tools.open(backend);
    }

    @AfterEach
    void close() {
        if (bpf != null) {
            bpf.close();
        }
    }

    static ObjectSpec spec() {
        return ObjectSpec.read(Tools.object("contract"));
    }

    BpfObject load() {
        return bpf.load(spec());
    }

    BpfMap create(MapType type, int keySize, int valueSize, int maxEntries) {
        return bpf.createMap(definition(type, keySize, valueSize, maxEntries).build());
    }

    static MapCreate.Builder definition(MapType type, int keySize, int valueSize, int maxEntries) {
        return MapCreate.builder(type.number())
                .name("sample")
                .keySize(keySize)
                .valueSize(valueSize)
                .maxEntries(maxEntries);
    }

    static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    static byte[] ints(int... values) {
        byte[] bytes = new byte[values.length * Integer.BYTES];
        view(bytes).asIntBuffer().put(values);
        return bytes;
    }

    static int descriptors() {
        return new File("/proc/self/fd").list().length;
    }
}
