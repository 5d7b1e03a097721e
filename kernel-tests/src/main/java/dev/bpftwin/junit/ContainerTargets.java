package dev.bpftwin.junit;

import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.bridge.internal.StubMachine;
import dev.bpftwin.junit.internal.ContainerLink;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.vm.VirtualMachines;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.targets.RealTarget;
import dev.bpftwin.matrix.internal.targets.RunningMachines;
import dev.bpftwin.matrix.internal.targets.Targets;
import java.util.function.Supplier;

/**
 * Targets for a machine that has Docker and no QEMU. They need {@code org.testcontainers:testcontainers} on the class
 * path. Each open kernel is a container with no network, which ends with the kernel or the JVM.
 */
public final class ContainerTargets {
    private ContainerTargets() {}

    /** Returns the kernel that the Docker engine runs on. Any image will do; its container gets {@code SYS_ADMIN}. */
    public static Target engine(String image, TargetOptions options) {
        String name = "host in " + image;
        return new RealTarget(name, Target.Kind.REMOTE, () -> {
            requireTestcontainers();
            StubMachine machine = StubMachine.connect(
                    name, ContainerLink.serve(image, Stub.patience(options.timeout())), options.timeout());
            return RunningMachines.open(name, machine, options);
        });
    }

    /**
     * Returns a VM under software emulation in an unprivileged container.
     *
     * @param image has {@code qemu-system-x86_64} on its path
     * @param kernel what would follow {@code vm:}, such as {@code debian/6.12}
     */
    public static Target vm(String image, String kernel, TargetOptions options) {
        Supplier<KernelImage> source = Targets.image(kernel, KernelImage.Use.BOOT, options);
        return new RealTarget("vm:" + kernel + " in " + image, Target.Kind.VM, () -> {
            requireTestcontainers();
            KernelImage guest = source.get();
            options.progress().accept("booting " + guest.release() + " under software emulation in " + image);
            return VirtualMachines.connect(ContainerLink.boot(image, guest.bootFile()), guest, options);
        });
    }

    private static void requireTestcontainers() {
        try {
            Class.forName(
                    "org.testcontainers.containers.GenericContainer", false, ContainerTargets.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new KernelUnavailableException("add org.testcontainers:testcontainers to the test dependencies", e);
        }
    }
}
