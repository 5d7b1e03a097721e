package dev.bpftwin.host;

import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Linux;
import dev.bpftwin.host.internal.Pins;
import java.nio.file.Path;

/**
 * An open folder of a BPF file system. Names are resolved from its descriptor ({@code path_fd}), so it goes on working
 * when the folder is renamed or no longer mounted. It needs Linux 6.5. What it opens outlives it.
 */
public final class PinFolder implements AutoCloseable {
    private final Bpf bpf;
    private final Lifetime lifetime;
    private final Pins pins;

    PinFolder(Bpf bpf, Lifetime lifetime, Path folder) {
        this.bpf = bpf;
        this.lifetime = lifetime;
        pins = new Pins(
                bpf.linux,
                BpfHandle.owned(lifetime, bpf.linux.open(folder, Linux.PATH_ONLY))
                        .number());
    }

    /** Pins a map, a program or a link, as {@link BpfHandle#pin} does. */
    public void pin(String name, BpfHandle handle) {
        lifetime.run(() -> handle.lifetime.run(() -> pins.pin(handle.number, name)));
    }

    /** Opens a pinned map, as {@link Bpf#pinnedMap} does. */
    public BpfMap map(String name) {
        return lifetime.get(() -> BpfMap.pinned(bpf, pins, name));
    }

    /** Opens a pinned program, as {@link Bpf#pinnedProgram} does. */
    public BpfProgram program(String name) {
        return lifetime.get(() -> BpfProgram.pinned(bpf, pins, name));
    }

    /** Opens a pinned link, as {@link Bpf#pinnedLink} does. */
    public BpfLink link(String name) {
        return lifetime.get(() -> BpfLink.pinned(bpf, pins, name));
    }

    @Override
    public void close() {
        lifetime.close();
    }
}
