package dev.bpftwin.junit;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.Sandbox;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.util.function.Consumer;

/**
 * Targets for a machine that has Docker and no QEMU. They need {@code org.testcontainers:testcontainers} on the class
 * path. Each open kernel is a container with no network, which ends with the kernel or the JVM.
 */
public final class ContainerTargets {
    private ContainerTargets() {}

    /** Returns the kernel that the Docker engine runs on. Any image will do; its container gets {@code SYS_ADMIN}. */
    public static Target engine(String image, TargetOptions options) {
        return Target.hostIn(new Containers(image), options);
    }

    /**
     * Returns a VM under software emulation in an unprivileged container.
     *
     * @param image has {@code qemu-system-x86_64} on its path
     * @param kernel what would follow {@code vm:}, such as {@code debian/6.12}
     */
    public static Target vm(String image, String kernel, TargetOptions options) {
        return Target.vmIn(new Containers(image), kernel, options);
    }

    /** Apart from {@link RunningContainer}, which cannot even be loaded without Testcontainers. */
    private record Containers(String name) implements Sandbox {
        @Override
        public String architecture() {
            requireTestcontainers();
            return RunningContainer.engineArchitecture(name);
        }

        @Override
        public Running start(Command command, Consumer<byte[]> errors) {
            requireTestcontainers();
            return RunningContainer.start(name, command, errors);
        }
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
