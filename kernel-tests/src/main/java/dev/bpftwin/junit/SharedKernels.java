package dev.bpftwin.junit;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.TargetOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;

/**
 * The kernels of one test run. Each is opened on first use, opened again if a test lost or closed it, and closed when
 * the run ends.
 *
 * <p>A test whose kernel is unavailable is skipped with the reason, or fails if the environment has {@code CI=true}.
 * The configuration parameter {@code bpftwin.unavailable}, {@code skip} or {@code fail}, overrides that.
 */
public final class SharedKernels {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(SharedKernels.class);

    private final Map<Key, Slot> slots = new ConcurrentHashMap<>();
    private final boolean skipsUnavailable;

    private record Key(
            String target,
            String container,
            Set<Capability> capabilities,
            Lockdown lockdown,
            Duration timeout,
            Path cache) {}

    /** What JUnit closes, which keeps {@code close} out of a test's reach. */
    @SuppressWarnings("deprecation") // Before 5.13, JUnit closes nothing but a CloseableResource.
    private record Owner(SharedKernels kernels) implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            kernels.slots.values().forEach(Slot::close);
        }
    }

    private SharedKernels(Optional<String> unavailable) {
        String policy = unavailable
                .map(text -> text.strip().toLowerCase(Locale.ROOT))
                .orElse(Boolean.parseBoolean(System.getenv("CI")) ? "fail" : "skip");
        if (!policy.equals("skip") && !policy.equals("fail")) {
            throw new ExtensionConfigurationException("bpftwin.unavailable is '" + policy + "', not skip or fail");
        }
        skipsUnavailable = policy.equals("skip");
    }

    /** Returns the kernels of the run that a context belongs to. */
    public static SharedKernels of(ExtensionContext context) {
        return context.getRoot()
                .getStore(NAMESPACE)
                .getOrComputeIfAbsent(
                        Owner.class,
                        type -> new Owner(new SharedKernels(context.getConfigurationParameter("bpftwin.unavailable"))),
                        Owner.class)
                .kernels();
    }

    /** Returns a kernel, with the default options. */
    public TestKernel get(String target) {
        return get(target, TargetOptions.defaults());
    }

    /** Returns a kernel. */
    public TestKernel get(String target, TargetOptions options) {
        return get(target, options, "");
    }

    /** Returns a kernel that is reached through a container, as {@link KernelTest#container} describes. */
    public TestKernel get(String target, TargetOptions options, String container) {
        Key key = new Key(
                target.strip(),
                container,
                options.capabilities(),
                options.lockdown(),
                options.timeout(),
                options.cache());
        try {
            return slots.computeIfAbsent(key, unused -> new Slot(() -> parse(target, options, container), options))
                    .get();
        } catch (KernelUnavailableException e) {
            String reason = target + " is unavailable: " + e.getMessage();
            throw skipsUnavailable ? new TestAbortedException(reason, e) : new KernelUnavailableException(reason, e);
        }
    }

    private static Target parse(String name, TargetOptions options, String container) {
        return switch (container.isBlank() ? "" : TargetName.of(name).scheme()) {
            case "host" -> ContainerTargets.engine(container.strip(), options);
            case "vm:" ->
                ContainerTargets.vm(container.strip(), TargetName.of(name).argument(), options);
            default -> Target.parse(name, options);
        };
    }

    private static final class Slot {
        private final Supplier<Target> target;
        private final TargetOptions options;
        private @Nullable TestKernel open;
        private @Nullable KernelUnavailableException failure;

        Slot(Supplier<Target> target, TargetOptions options) {
            this.target = target;
            this.options = options;
        }

        synchronized TestKernel get() {
            if (open != null && isAlive(open.kernel())) {
                return open;
            }
            close();
            // Each test would otherwise wait for the same failure.
            if (failure != null) {
                throw failure;
            }
            try {
                Target parsed = target.get();
                open = new TestKernel(parsed, parsed.open(), options.capabilities());
                return open;
            } catch (KernelUnavailableException e) {
                failure = e;
                throw e;
            }
        }

        private static boolean isAlive(Kernel kernel) {
            try {
                if (kernel instanceof SyscallKernel) {
                    // Any answer will do.
                    kernel.loadProgram(ProgramLoad.builder(ProgramType.SOCKET_FILTER, List.of())
                                    .build())
                            .close();
                }
                return true;
            } catch (KernelUnavailableException | IllegalStateException lostOrClosed) {
                return false;
            }
        }

        synchronized void close() {
            if (open != null) {
                open.kernel().close();
                open = null;
            }
        }
    }
}
