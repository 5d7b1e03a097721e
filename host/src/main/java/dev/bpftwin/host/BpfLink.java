package dev.bpftwin.host;

import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.host.internal.DescriptorStream;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.kernel.Descriptor;
import java.io.InputStream;
import java.util.function.Supplier;

/** An attachment. Closing it detaches, unless it is pinned. It is never closed by the garbage collector. */
public final class BpfLink extends BpfHandle {
    private BpfLink(Bpf bpf, Lifetime lifetime, Descriptor descriptor) {
        super(bpf, lifetime, descriptor);
    }

    /** A link belongs to the {@link Bpf}, so that an old object can be closed once the link has been updated. */
    static BpfLink create(Bpf bpf, Object subject, Supplier<Descriptor> source) {
        return bpf.lifetime.child("the link of " + subject, own -> new BpfLink(bpf, own, owned(own, source.get())));
    }

    static BpfLink pinned(Bpf bpf, Pins pins, String name) {
        return create(bpf, name, () -> pins.get(name, "link"));
    }

    @Override
    public int id() {
        return lifetime.get(() -> Errors.typing(() -> bpf.linux.kernel().linkId(descriptor)));
    }

    /** Swaps the program with no gap. XDP, tcx, cgroup, network namespace and iterator links can do that. */
    public void update(BpfProgram program) {
        replaceWith(program);
    }

    /** Swaps a struct_ops table with no gap. */
    public void update(BpfMap table) {
        table.prepareTable();
        replaceWith(table);
    }

    private void replaceWith(BpfHandle replacement) {
        Call call = new Call(Command.LINK_UPDATE);
        call.attr().set(Field.UPDATE_LINK_FD, number).set(Field.UPDATE_NEW_FD, replacement.number);
        lifetime.run(() -> replacement.lifetime.run(
                () -> bpf.linux.require(call, "cannot update " + this + " to " + replacement)));
    }

    /** Runs an iterator once more, as its output is read. The stream is closed with the link, if not before. */
    public InputStream iterate() {
        Call call = new Call(Command.ITER_CREATE);
        call.attr().set(Field.ITER_LINK_FD, number);
        return lifetime.child(
                "the output of " + this,
                own -> new DescriptorStream(
                        bpf.linux, own, bpf.linux.adopt(bpf.linux.kernel().perform(call), "cannot iterate " + this)));
    }
}
