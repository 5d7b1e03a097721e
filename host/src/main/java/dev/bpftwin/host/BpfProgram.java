package dev.bpftwin.host;

import dev.bpftwin.bridge.ProgramInfo;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.loader.ProgramSpec;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A loaded program. */
public final class BpfProgram extends BpfHandle {
    private final @Nullable ProgramSpec spec;

    BpfProgram(Bpf bpf, Lifetime lifetime, Descriptor descriptor, @Nullable ProgramSpec spec) {
        super(bpf, lifetime, descriptor);
        this.spec = spec;
    }

    static BpfProgram pinned(Bpf bpf, Pins pins, String name) {
        return bpf.lifetime.child(
                "program " + name, own -> new BpfProgram(bpf, own, owned(own, pins.get(name, "prog")), null));
    }

    /** Returns what the kernel says of it. */
    public ProgramInfo info() {
        return lifetime.get(() -> Errors.typing(() -> bpf.linux.kernel().programInfo(descriptor)));
    }

    @Override
    public int id() {
        return info().id();
    }

    /**
     * Attaches it where its section's name says. See {@link Hook#declared}.
     *
     * @throws IllegalArgumentException if the section does not say enough
     */
    public BpfLink attach() {
        return attach(Hook.declared());
    }

    /** Attaches it, until the link or the {@link Bpf} is closed, or this process ends. */
    public BpfLink attach(Hook hook) {
        Hook resolved = hook.resolve(Optional.ofNullable(spec));
        Optional<AttachType> type = spec == null ? Optional.empty() : AttachType.of(spec.attachType());
        Attacher attacher = new Attacher(bpf.linux, number, hook.cookie, "cannot attach " + this + " to " + resolved);
        return lifetime.get(() -> BpfLink.create(bpf, this, () -> resolved.attach(attacher, type)));
    }

    /** Runs it on a packet or a context, without attaching it. */
    public TestRun.Result testRun(TestRun run) {
        return lifetime.get(() -> Errors.typing(() -> bpf.linux.kernel().testRun(descriptor, run)));
    }
}
