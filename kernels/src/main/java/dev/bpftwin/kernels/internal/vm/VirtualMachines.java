package dev.bpftwin.kernels.internal.vm;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.internal.Guest;
import dev.bpftwin.bridge.internal.Link;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.bridge.internal.ProcessLink;
import dev.bpftwin.bridge.internal.StubMachine;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LockedFacts;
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
        KernelFacts facts = LockedFacts.of(image, options.lockdown());
        Function<Boolean, Supplier<Link>> start = kvm -> () -> {
            options.progress().accept("booting " + image.release() + (kvm ? " with KVM" : " under software emulation"));
            return ProcessLink.start(Qemu.command(stub, qemu, kernel, initramfs, kvm, facts.lockdown()));
        };
        if (Qemu.kvmObstacle().isEmpty()) {
            try {
                return connect(start.apply(true), facts, options);
            } catch (KernelUnavailableException e) {
                options.progress().accept("warning: with KVM, " + e.getMessage());
            }
        }
        return connect(start.apply(false), facts, options);
    }

    /**
     * Starts a VM, and waits for it. Its facts are the image's, which saves copying them out of the guest.
     *
     * @param start is used again if a module cannot be unloaded
     */
    public static SyscallKernel connect(Supplier<Link> start, KernelFacts facts, KernelOptions options) {
        Guest guest = new Guest(() -> await(start.get(), facts, options));
        try {
            if (facts.lockdown() != Lockdown.NONE && guest.lockdown() != facts.lockdown()) {
                throw new KernelUnavailableException(
                        facts.release() + " does not report the lockdown "
                                + facts.lockdown().word()
                                + "; it needs CONFIG_SECURITY_LOCKDOWN_LSM, with lockdown in CONFIG_LSM",
                        null);
            }
            return guest.asRoot(() -> new MachineKernel(guest, facts).requireAccess());
        } catch (RuntimeException e) {
            guest.close();
            throw e;
        }
    }

    private static StubMachine await(Link link, KernelFacts facts, KernelOptions options) {
        StubMachine machine = StubMachine.connect("the VM of " + facts.release(), link, options.timeout());
        try {
            if (!options.capabilities().equals(EnumSet.allOf(Capability.class))) {
                machine.keepCapabilities(options.capabilities());
            }
            return machine;
        } catch (RuntimeException e) {
            machine.close();
            throw e;
        }
    }
}
