package dev.bpftwin.kernels.internal.vm;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.internal.Link;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.bridge.internal.ProcessLink;
import dev.bpftwin.bridge.internal.StubMachine;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.image.KernelImage;
import java.util.EnumSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** Boots kernels. */
public final class VirtualMachines {
    private VirtualMachines() {}

    /** Boots an image on this machine, with KVM if that works. */
    public static SyscallKernel boot(Supplier<KernelImage> source, KernelOptions options) {
        // Before the image, so that nothing is downloaded for a machine that cannot boot it.
        String qemu = Qemu.find().toString();
        String stub = StubFiles.program(options).toString();
        String initramfs = StubFiles.initramfs(options).toString();
        KernelImage image = source.get();
        String kernel = image.bootFile().toString();
        Function<Boolean, Link> start = kvm -> {
            options.progress().accept("booting " + image.release() + (kvm ? " with KVM" : " under software emulation"));
            return ProcessLink.start(Qemu.command(stub, qemu, kernel, initramfs, kvm));
        };
        if (Qemu.kvmObstacle().isEmpty()) {
            try {
                return connect(start.apply(true), image, options);
            } catch (KernelUnavailableException e) {
                options.progress().accept("warning: with KVM, " + e.getMessage());
            }
        }
        return connect(start.apply(false), image, options);
    }

    /** Waits for a VM that is booting. Its facts are the image's, which saves copying them out of the guest. */
    public static SyscallKernel connect(Link link, KernelImage image, KernelOptions options) {
        StubMachine machine = StubMachine.connect("the VM of " + image.release(), link, options.timeout());
        try {
            MachineKernel kernel = new MachineKernel(machine, image).requireAccess();
            if (!options.capabilities().equals(EnumSet.allOf(Capability.class))) {
                machine.keepCapabilities(options.capabilities());
            }
            return kernel;
        } catch (RuntimeException e) {
            machine.close();
            throw e;
        }
    }
}
