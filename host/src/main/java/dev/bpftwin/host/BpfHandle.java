package dev.bpftwin.host;

import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.kernel.Descriptor;
import java.nio.file.Path;

/** What maps, programs and links have in common. */
public abstract sealed class BpfHandle implements AutoCloseable permits BpfMap, BpfProgram, BpfLink {
    final Bpf bpf;
    final Lifetime lifetime;
    final Descriptor descriptor;
    /** Valid only while the lifetime is entered. */
    final int number;

    BpfHandle(Bpf bpf, Lifetime lifetime, Descriptor descriptor) {
        this.bpf = bpf;
        this.lifetime = lifetime;
        this.descriptor = descriptor;
        number = descriptor.number();
    }

    static Descriptor owned(Lifetime lifetime, Descriptor descriptor) {
        lifetime.onRelease(descriptor::close);
        return descriptor;
    }

    /** Returns the number by which the kernel and bpftool know it. */
    public abstract int id();

    /** Gives it a name in a BPF file system, which keeps it alive after this process, until the file is deleted. */
    public final void pin(Path path) {
        lifetime.run(() -> new Pins(bpf.linux, Pins.NO_FOLDER).pin(number, path.toString()));
    }

    @Override
    public final void close() {
        lifetime.close();
    }

    @Override
    public final String toString() {
        return lifetime.toString();
    }
}
