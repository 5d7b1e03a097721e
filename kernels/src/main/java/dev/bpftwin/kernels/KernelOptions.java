package dev.bpftwin.kernels;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Lockdown;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * How kernels are found and started. {@code dev.bpftwin.matrix.TargetOptions} is the implementation to use. A method
 * that is added here has a default.
 */
public interface KernelOptions {
    /** The deadline of a load unless another is set. */
    Duration USUAL_TIMEOUT = Duration.ofMinutes(2);

    /** Returns the deadline of each load in a VM or on a remote machine. */
    Duration timeout();

    /** Returns the capabilities with which programs are loaded. */
    Set<Capability> capabilities();

    /** Returns the level of lockdown that a VM is booted into, or a model is taken to be at. */
    default Lockdown lockdown() {
        return Lockdown.NONE;
    }

    /** Returns the folder that keeps pulled and unpacked kernels. */
    Path cache();

    /** Returns the Debian mirror, if one was set. Otherwise it is {@code $BPFTWIN_MIRROR}, or else apt's. */
    Optional<URI> mirror();

    /** Returns what is told of downloads and boots. */
    Consumer<String> progress();
}
